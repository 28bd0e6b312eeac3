#include "doc/table/table.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/table/csv.h"
#include "doc/table/header.h"
#include "doc/table/xlsx.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SNIFF_SIZE = 512, COMPOUND_SEARCH_SIZE = 16 << 20 };

struct table {
    struct rows rows;
    struct arena arena; /* for the header and the name of the sheet */
    struct table_row header;
    struct cell_style style;
    const char *sheet;
    uint32_t width; /* that no row of CSV may exceed */
    size_t count;
    uint64_t first;
    uint64_t next;
};

/* Both an .xls file and an encrypted .xlsx file are OLE compound files. */
static bool refuse_compound_file(struct input *input, struct error *error)
{
    static const char stream[] = "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e";
    size_t length;
    const char *bytes = input_peek(input, COMPOUND_SEARCH_SIZE, &length, error);

    if (bytes && memmem(bytes, length, stream, sizeof stream))
        return error_set(error, STATUS_INVALID,
                         "%s is an encrypted workbook; save a copy without the password", input_name(input));
    return bytes &&
           error_set(error, STATUS_INVALID, "%s is in Excel's old format, .xls; save it as .xlsx or as CSV",
                     input_name(input));
}

static bool is_markup(const char *start)
{
    const char *text = start + strspn(start, "\xEF\xBB\xBF \t\r\n");

    return text_starts_with(text, "<?xml") || text_starts_with(text, "<html") ||
           text_starts_with(text, "<!DOCTYPE") || text_starts_with(text, "<table");
}

static bool read_rows(struct table *table, struct input *input, const struct table_options *options,
                      struct error *error)
{
    const char *name = input_name(input);
    size_t length;
    const char *start = input_peek(input, SNIFF_SIZE, &length, error);
    char separator = '\0';

    if (!start)
        return false;
    if (text_starts_with(start, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"))
        return refuse_compound_file(input, error);
    if (is_markup(start) || text_starts_with(start, "%PDF-"))
        return error_set(error, STATUS_INVALID, "%s is %s, not a table; save the table as .xlsx or as CSV",
                         name, *start == '%' ? "a PDF document" : "XML or HTML");
    if (text_starts_with(start, "PK\3\4")) {
        if (!xlsx_read(input, options->sheet, &table->rows, &table->sheet, &table->arena, error))
            return false;
    } else if (options->sheet) {
        return error_set(error, STATUS_UNUSABLE, "%s is CSV, which has no sheets; leave out --sheet", name);
    } else if (!csv_read(input, options, &table->rows, &separator, error)) {
        return false;
    }
    /* Spreadsheets write semicolons where the comma is the decimal mark, and commas only where it is not. */
    table->style.doubts_point = separator == ';' || (separator != ',' && table->rows.has_decimal_comma);
    return true;
}

/* Some exports end every row but the header with a separator. That takes a row to show it, in which
   the extra cell cannot have come from a 7,5 without quotes. */
static bool allow_for_padding(struct table *table, struct error *error)
{
    uint32_t least = UINT32_MAX;
    uint32_t least_sure = UINT32_MAX;
    struct stored_row row;

    for (uint64_t offset = table->first; offset < spool_size(&table->rows.spool) && least > table->width;
         offset += sizeof row + row.size) {
        if (!spool_read_at(&table->rows.spool, offset, &row, sizeof row, error))
            return false;
        least = row.width < least ? row.width : least;
        least_sure = row.width < least_sure && !row.may_be_split ? row.width : least_sure;
    }
    if (least > table->width && least == least_sure)
        table->width = least;
    return true;
}

static bool read_header(struct table *table, const char *input, const struct table_options *options,
                        struct error *error)
{
    const char *name =
        table->sheet ? arena_printf(&table->arena, "%s, sheet %s", input, quote(table->sheet).text) : input;
    struct header header;
    struct stored_row row;

    if (!header_find(&table->rows, options, &header, error))
        return false;
    if (!header.filled && options->header_row)
        return error_set(error, STATUS_INVALID, "%s: row %" PRIu64 " is empty, so it cannot be the header",
                         name, options->header_row);
    if (!header.filled)
        return error_set(error, STATUS_INVALID, "%s: the table is empty%s", name,
                         table->sheet ? "; --sheet names another sheet" : "");
    table->first = header.offset;

    struct cell *cells = rows_read(&table->rows, &table->first, 0, &table->arena, &row, error);

    for (size_t i = 0; cells && i < row.extent; i++) {
        if (cells[i].kind == CELL_FAULT)
            return error_set(error, STATUS_INVALID, "%s, row %" PRIu32 ", column %s: %s", name, row.number,
                             column_letters(i).text, cells[i].text);
        header_trim(&cells[i], &table->arena);
    }
    if (!cells)
        return false;
    table->header = (struct table_row){row.number, cells, row.extent, NULL};
    table->width = row.width;
    table->count = table->rows.count - header.index - 1;
    table->next = table->first;
    return allow_for_padding(table, error);
}

struct table *table_open(struct input *input, const struct table_options *options, struct error *error)
{
    struct table *table = xcalloc(1, sizeof *table);

    table->style = options->style;
    if (read_rows(table, input, options, error) && read_header(table, input_name(input), options, error))
        return table;
    table_close(table);
    return NULL;
}

void table_close(struct table *table)
{
    if (!table)
        return;
    rows_free(&table->rows);
    arena_free(&table->arena);
    free(table);
}

const struct table_row *table_header(const struct table *table)
{
    return &table->header;
}

size_t table_row_count(const struct table *table)
{
    return table->count;
}

const struct cell_style *table_style(const struct table *table)
{
    return &table->style;
}

const char *table_sheet(const struct table *table)
{
    return table->sheet;
}

static const char *row_fault(const struct table *table, const struct stored_row *row,
                             const struct cell *cells, struct arena *arena)
{
    if (row->width > table->width)
        return arena_printf(arena,
                            "the row has %" PRIu32 " cells, more than the header; put a cell that holds the "
                            "separator in quotes%s",
                            row->width,
                            row->extent > table->header.count ? "" : ", or end the header with one too");
    if (row->extent <= table->header.count)
        return NULL;
    return arena_printf(arena, "column %s holds %s, but has no header; %s",
                        column_letters(row->extent - 1).text, quote(cells[row->extent - 1].text).text,
                        table->sheet ? "name the column, or empty it"
                                     : "name the column, or put a cell that holds the separator in quotes");
}

int table_next(struct table *table, struct arena *arena, struct table_row *row, struct error *error)
{
    struct stored_row stored;

    if (table->next == spool_size(&table->rows.spool))
        return 0;

    const struct cell *cells =
        rows_read(&table->rows, &table->next, table->header.count, arena, &stored, error);

    if (!cells)
        return -1;
    *row = (struct table_row){stored.number, cells, table->header.count,
                              row_fault(table, &stored, cells, arena)};
    return 1;
}

void table_rewind(struct table *table)
{
    table->next = table->first;
}
