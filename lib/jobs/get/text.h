/* Values as bare texts, in the forms that doc/assign.h takes back. */
#ifndef JOBS_GET_TEXT_H
#define JOBS_GET_TEXT_H

#include "base/buffer.h"
#include "doc/node.h"

/* Texts of any bytes, one after the other in a buffer. */
void texts_add(struct buffer *texts, const char *text, size_t length);
/* Returns the text at the offset, which is terminated, and moves that on. */
const char *texts_take(const struct buffer *texts, size_t *offset, size_t *length);

/* Adds a text for each value of the node, and of the elements below it. `language` is NULL for all. */
void texts_add_values(struct buffer *texts, const struct node *node, const char *language);

/* Adds two texts for each value in the submodel: the column that aas-fill reads it from, and the cell.
   `name` is the first step of the paths. */
void texts_add_columns(struct buffer *texts, const struct node *submodel, const char *name,
                       const char *language, bool describes);

#endif
