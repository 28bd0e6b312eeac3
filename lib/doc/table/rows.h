/* Inside table/: the rows with content, as both readers leave them. A zeroed struct has none. */
#ifndef DOC_TABLE_ROWS_H
#define DOC_TABLE_ROWS_H

#include "base/spool.h"
#include "doc/table/options.h"

struct rows {
    struct spool spool;
    struct buffer open;     /* the cells of the row that has not ended */
    bool open_may_be_split; /* as in stored_row */
    size_t count;
    bool has_decimal_comma; /* some cell looks like 7,5 */
};

struct stored_row {
    uint32_t number;
    uint32_t width;        /* cells of CSV, the empty ones included; 0 in a workbook */
    uint32_t extent;       /* up to the last cell with content */
    uint32_t size;         /* bytes of the cells that follow in the spool */
    uint32_t may_be_split; /* 1 where a comma of CSV might belong to a cell, as in 7,5 */
};

/* Columns rise within a row. A blank cell is left out, and one that is not UTF-8 text becomes a fault. */
bool rows_add_cell(struct rows *rows, uint32_t column, struct cell cell, struct error *error);
bool rows_end_row(struct rows *rows, uint32_t number, uint32_t width, struct error *error);
/* Reads the row at the offset, and moves that on. Returns its cells, filled up to `least`; or NULL. */
struct cell *rows_read(struct rows *rows, uint64_t *offset, size_t least, struct arena *arena,
                       struct stored_row *row, struct error *error);
void rows_free(struct rows *rows);

#endif
