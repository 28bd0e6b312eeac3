/* Tables: CSV, workbooks, and the way of a text through our own CSV. */
#include "../fuzz.h"

#include "base/text.h"
#include "base/utf8.h"
#include "doc/table/csv_writer.h"
#include "doc/table/table.h"

static void read_all(struct input *input)
{
    struct error error;
    struct table *table = table_open(input, &(struct table_options)TABLE_DEFAULT_OPTIONS, &error);
    struct arena arena = {0};
    struct table_row row;
    size_t count = 0;

    for (; table && table_next(table, &arena, &row, &error) > 0; count++) {
        for (const struct cell *cell = row.cells; cell < row.cells + row.count; cell++)
            REQUIRE(strlen(cell->text) == cell->length && utf8_is_valid(cell->text, cell->length),
                    cell->text);
        arena_reset(&arena);
    }
    REQUIRE(!table || count == table_row_count(table), "rows are lost");
    arena_free(&arena);
    table_close(table);
    input_close(input);
}

static void write_and_read(const char *text, size_t length)
{
    struct table_options options = TABLE_DEFAULT_OPTIONS;
    struct buffer csv = {0};
    struct arena arena = {0};
    struct table_row row;
    struct error error;

    /* Lines within the text may look more like a table than these two rows do. */
    options.separator = SEPARATOR_COMMA;
    options.header_row = 1;
    buffer_add_text(&csv, "file,A" CSV_ROW_END "a,");
    csv_add_cell(&csv, text, length);
    buffer_add_text(&csv, CSV_ROW_END);

    struct input *input = input_from_memory("own", csv.data, csv.length);
    struct table *table = table_open(input, &options, &error);

    REQUIRE(table && table_next(table, &arena, &row, &error) == 1, csv.data);
    REQUIRE(row.count == 2 && row.cells[1].length == length && !memcmp(row.cells[1].text, text, length),
            csv.data);
    table_close(table);
    input_close(input);
    arena_free(&arena);
    buffer_free(&csv);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    struct error error;

    if (size > 4 && memcmp(data, "--- ", 4) == 0) {
        read_all(input_open(scratch_archive("table.xlsx", data, size), &error));
        return 0;
    }
    read_all(input_in_pieces(data, size));
    if (!text_is_blank(text, size) && !memchr(text, '\0', size) && utf8_is_valid(text, size))
        write_and_read(text, size);
    return 0;
}
