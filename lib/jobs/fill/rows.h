/* Inside fill/: a table or a stream of ValueOnly JSON, as rows for a plan. */
#ifndef JOBS_FILL_ROWS_H
#define JOBS_FILL_ROWS_H

#include "base/spool.h"
#include "jobs/fill/row.h"

struct rows {
    struct plan *plan;
    const char *name;
    size_t count;
    size_t header_faults; /* each has been told */
    struct cell_style style;
    struct table *table; /* NULL for JSON */

    /* The rest is private. */
    struct spool json;
    struct binding *bindings;
    size_t binding_count;
    size_t binding_capacity;
    struct row constants;
    bool *is_nameless; /* by column */
};

/* Gets each row, and about how many bytes it holds. It may reset the arena. */
typedef bool (*row_function)(void *context, const struct row *row, size_t size, struct error *error);

/* Reads all of the input, and gives the plan its slots. Close it even after a failure. */
bool rows_open(struct rows *rows, struct plan *plan, const char *path, struct error *error);
bool rows_walk(struct rows *rows, struct arena *arena, row_function take, void *context, struct error *error);
void rows_close(struct rows *rows);

/* The index of the column with this header, or SIZE_MAX. */
size_t rows_column(const struct rows *rows, const char *name);
/* As in messages: "column C (SerialNumber)". */
const char *rows_column_label(const struct rows *rows, size_t column) NEVER_NULL;

#endif
