/* Values as bare texts, in the forms that doc/assign.h takes back. */
#ifndef JOBS_GET_TEXT_H
#define JOBS_GET_TEXT_H

#include "base/buffer.h"
#include "doc/node.h"

/* Texts of any bytes, one after the other in a buffer. */
void texts_add(struct buffer *texts, const char *text, size_t length);
/* What is added to the buffer between these two is one text. */
size_t begin_text(struct buffer *texts);
void end_text(struct buffer *texts, size_t start);
/* Returns the text at the offset, which is terminated, and moves that on. */
const char *texts_take(const struct buffer *texts, size_t *offset, size_t *length);

/* Adds a text for each value of the node, and of the elements below it. `language` is NULL for all. */
void texts_add_values(struct buffer *texts, const struct node *node, const char *language);

/* The id of a reference with one key, unless it would read as something else; or NULL. */
const char *bare_id(const struct node *reference);
/* The translation to print for this language; NULL for all, where there is no language. */
const struct node *chosen_text(const struct node *list, const char *language);

static inline bool has_content(const struct node *node)
{
    return node && node->kind != NODE_NULL && node->length;
}

static inline bool is_container(const struct node *node)
{
    return node->class == CLASS_SUBMODEL || node->class == CLASS_SUBMODEL_ELEMENT_COLLECTION ||
           node->class == CLASS_SUBMODEL_ELEMENT_LIST;
}

#endif
