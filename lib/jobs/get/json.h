/* JSON on one line. */
#ifndef JOBS_GET_JSON_H
#define JOBS_GET_JSON_H

#include "base/buffer.h"
#include "doc/node.h"

/* Any node, in the form that the specification calls Normal. */
void json_add_normal(struct buffer *out, const struct node *node);
/* The ValueOnly form of a submodel or an element, null where it has none; or a field, with its value's type.
 */
void json_add_value_only(struct buffer *out, const struct node *node);
/* The elements that the ValueOnly form of the node lacks, since they have no idShort of their own. */
void json_find_omitted(const struct node *node, void (*found)(void *context, const struct node *element),
                       void *context);

#endif
