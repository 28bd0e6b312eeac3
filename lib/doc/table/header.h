/* Inside table/: which row is the header, since titles and notes may stand above it. */
#ifndef DOC_TABLE_HEADER_H
#define DOC_TABLE_HEADER_H

#include "doc/table/rows.h"

struct header {
    uint64_t offset; /* in the rows */
    size_t index;
    size_t filled; /* its cells with content; 0 where there is no header */
    size_t known;  /* those of them that the caller knows */
    size_t alike;  /* of the first rows below it, those that are as wide */
};

bool header_find(struct rows *rows, const struct table_options *options, struct header *header,
                 struct error *error);
/* Takes the outer white space off the name in a cell. */
void header_trim(struct cell *cell, struct arena *arena);

#endif
