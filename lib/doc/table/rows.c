#include "doc/table/rows.h"

#include "base/text.h"
#include "base/utf8.h"
#include "doc/table/csv_writer.h"

/* Its text follows, with the terminator. */
struct stored_cell {
    uint32_t length;
    uint16_t column;
    uint16_t kind;
};

static bool looks_like_decimal_comma(const struct cell *cell)
{
    size_t commas = 0;

    for (size_t i = *cell->text == '-'; i < cell->length; i++) {
        if (!is_digit(cell->text[i]) && cell->text[i] != ',')
            return false;
        commas += cell->text[i] == ',';
    }
    return commas == 1;
}

bool rows_add_cell(struct rows *rows, uint32_t column, struct cell cell, struct error *error)
{
    static const char broken[] =
        "the cell has bytes that are no text in the file's encoding; type it again, or give --encoding";

    if (text_is_blank(cell.text, cell.length))
        return true;
    if (column >= TABLE_COLUMN_LIMIT)
        return error_set(error, STATUS_INVALID, "it has more than the limit of %d columns",
                         TABLE_COLUMN_LIMIT);
    if (rows->open.length + cell.length > TABLE_ROW_SIZE_LIMIT)
        return error_set(error, STATUS_INVALID, "it is longer than the limit of %d MiB",
                         TABLE_ROW_SIZE_LIMIT >> 20);
    if (memchr(cell.text, '\0', cell.length) || !utf8_is_valid(cell.text, cell.length))
        cell = (struct cell){broken, strlen(broken), CELL_FAULT};
    else if (csv_is_guarded(cell.text, cell.length))
        cell = (struct cell){cell.text + 1, cell.length - 1, cell.kind};
    rows->has_decimal_comma = rows->has_decimal_comma || looks_like_decimal_comma(&cell);

    const struct stored_cell stored = {(uint32_t)cell.length, (uint16_t)column, (uint16_t)cell.kind};

    buffer_add(&rows->open, &stored, sizeof stored);
    buffer_add(&rows->open, cell.text, cell.length);
    buffer_add_char(&rows->open, '\0');
    return true;
}

static const char *take_cell(const char *bytes, struct stored_cell *cell)
{
    memcpy(cell, bytes, sizeof *cell);
    return bytes + sizeof *cell + cell->length + 1;
}

bool rows_end_row(struct rows *rows, uint32_t number, uint32_t width, struct error *error)
{
    const bool may_be_split = rows->open_may_be_split;
    struct stored_cell last = {0};

    rows->open_may_be_split = false;
    if (!rows->open.length)
        return true;
    if (spool_size(&rows->spool) + rows->open.length > TABLE_SIZE_LIMIT)
        return error_set(error, STATUS_INVALID, "the cells are above the limit of %d GiB; split the table",
                         (int)(TABLE_SIZE_LIMIT >> 30));
    for (const char *next = rows->open.data; next < rows->open.data + rows->open.length;)
        next = take_cell(next, &last);

    const struct stored_row row = {number, width, last.column + 1U, (uint32_t)rows->open.length,
                                   may_be_split};

    buffer_add(&rows->spool.tail, &row, sizeof row);
    buffer_add(&rows->spool.tail, rows->open.data, rows->open.length);
    buffer_clear(&rows->open);
    rows->count++;
    return spool_settle(&rows->spool, error);
}

struct cell *rows_read(struct rows *rows, uint64_t *offset, size_t least, struct arena *arena,
                       struct stored_row *row, struct error *error)
{
    if (!spool_read_at(&rows->spool, *offset, row, sizeof *row, error))
        return NULL;

    const size_t count = least > row->extent ? least : row->extent;
    struct cell *cells = arena_allocate(arena, count * sizeof *cells);
    char *bytes = arena_allocate(arena, row->size);

    if (!spool_read_at(&rows->spool, *offset + sizeof *row, bytes, row->size, error))
        return NULL;
    *offset += sizeof *row + row->size;
    for (size_t i = 0; i < count; i++)
        cells[i] = (struct cell){"", 0, CELL_TEXT};
    for (const char *next = bytes; next < bytes + row->size;) {
        const char *text = next + sizeof(struct stored_cell);
        struct stored_cell cell;

        next = take_cell(next, &cell);
        cells[cell.column] = (struct cell){text, cell.length, (enum cell_kind)cell.kind};
    }
    return cells;
}

void rows_free(struct rows *rows)
{
    spool_free(&rows->spool);
    buffer_free(&rows->open);
    *rows = (struct rows){0};
}
