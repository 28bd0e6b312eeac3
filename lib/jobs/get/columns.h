/* All values of one environment, in the columns that aas-fill reads. Start with {.language = ...}. */
#ifndef JOBS_GET_COLUMNS_H
#define JOBS_GET_COLUMNS_H

#include "base/buffer.h"
#include "base/map.h"
#include "doc/node.h"

struct columns {
    const char *language; /* NULL for all */

    /* The rest is private. */
    struct buffer values;
    struct buffer descriptions; /* each column after the semantic id of its element */
    struct buffer path;
    struct map submodel_names;
    struct map concepts;
    struct arena keys;
};

void columns_add(struct columns *columns, const struct node *identifiable);
/* Adds two texts of text.h for each cell, its column and its value, and starts anew. aas-fill gives a
   template's own elements their concept descriptions, so all others come with type and semantic id. */
void columns_finish(struct columns *columns, struct buffer *texts);
/* Whether the column is one of those two. */
bool column_describes(const char *name);
void columns_free(struct columns *columns);

#endif
