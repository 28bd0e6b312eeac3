/* Elements as the rows and the folding groups of a data sheet. */
#ifndef JOBS_SHOW_ROWS_H
#define JOBS_SHOW_ROWS_H

#include "jobs/show/cells.h"

#include <stdio.h>

struct rows {
    struct cells cells;
    FILE *out;
    bool has_all_fields;
};

/* `key` is the owner's anchor key. */
void rows_add_children(struct rows *rows, const struct node *owner, uint64_t key);
/* An element that stands alone in its file. */
void rows_add_element(struct rows *rows, const struct node *element);
void rows_flush(struct rows *rows);

#endif
