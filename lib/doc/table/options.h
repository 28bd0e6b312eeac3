/* How a table is to be read, and within which limits. */
#ifndef DOC_TABLE_OPTIONS_H
#define DOC_TABLE_OPTIONS_H

#include "doc/table/cell.h"

enum {
    TABLE_ROW_LIMIT = 10 * 1000 * 1000,
    TABLE_COLUMN_LIMIT = 16384,
    TABLE_ROW_SIZE_LIMIT = 64 << 20, /* bytes */
    TABLE_HEADER_SEARCH = 50,        /* rows with content, among which the header is looked for */
};

#define TABLE_SIZE_LIMIT (UINT64_C(2) << 30) /* bytes of the file, unpacked, and of its cells */

enum table_separator { SEPARATOR_FOUND = -1, SEPARATOR_COMMA, SEPARATOR_SEMICOLON, SEPARATOR_TAB };

struct table_options {
    const char *sheet;    /* its name, or its number from 1; NULL is the first visible one */
    const char *encoding; /* of CSV, as iconv names it; NULL: as the content shows */
    int separator;        /* enum table_separator */
    uint64_t header_row;  /* from 1; 0: as the content shows */
    struct cell_style style;

    /* May be NULL. The header is the first row with the most names that this knows. Where it knows none,
       the header is the first row that is about as full as the fullest. */
    bool (*knows)(void *context, const char *name);
    void *context;
};

/* clang-format off */
#define TABLE_DEFAULT_OPTIONS {.separator = SEPARATOR_FOUND, .style = CELL_DEFAULT_STYLE}

/* The rows for the option table of a tool. `table` is a struct table_options. */
#define TABLE_OPTIONS(table)                                                                                 \
    {"sheet", "NAME", "the sheet of a workbook, by name or number", .text = &(table).sheet},                 \
    {"header-row", "N", "the row of the header (default: found)", .count = &(table).header_row},             \
    {"separator", "comma|semicolon|tab", "of CSV (default: found)", .choice = &(table).separator},           \
    {"encoding", "NAME", "of CSV that is not Unicode or Windows-1252", .text = &(table).encoding},           \
    {"decimal", "point|comma", "settles numbers such as 1,250", .choice = &(table).style.decimal},           \
    {"date-order", "dmy|mdy|ymd", "settles dates such as 03/04/2026", .choice = &(table).style.date_order}
/* clang-format on */

#endif
