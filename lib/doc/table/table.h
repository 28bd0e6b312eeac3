/* A table as people save it, CSV or XLSX: a header, and then its rows, as often as wanted.
   table_open reads the whole input into a spool, so a broken file is known before the first row is used. */
#ifndef DOC_TABLE_TABLE_H
#define DOC_TABLE_TABLE_H

#include "base/input.h"
#include "doc/table/options.h"

struct table_row {
    uint32_t number;          /* from 1, as a spreadsheet shows it */
    const struct cell *cells; /* from column A; an empty one has the text "" */
    size_t count;             /* always that of the header */
    const char *fault;        /* NULL; or what is wrong with the row as a whole, to be told as an error */
};

struct table;

/* The input may be a pipe, and stays the caller's. The options are copied. */
struct table *table_open(struct input *input, const struct table_options *options, struct error *error);
void table_close(struct table *table);

/* Its names have no outer white space, and may be empty or repeated. It lives as long as the table. */
const struct table_row *table_header(const struct table *table) NEVER_NULL;
/* Of the rows with content below the header. */
size_t table_row_count(const struct table *table);
/* That of the options, and what the table shows of its numbers: for cell_read. */
const struct cell_style *table_style(const struct table *table) NEVER_NULL;
/* The name of the sheet that was read; NULL for CSV. */
const char *table_sheet(const struct table *table);

/* Gives the next row with content, which lives in the arena. Returns 1, 0 after the last, or -1. */
int table_next(struct table *table, struct arena *arena, struct table_row *row, struct error *error);
/* Back to the first row below the header. */
void table_rewind(struct table *table);

#endif
