/* Between the tree and Jansson's values, on which models are built and changed. */
#ifndef DOC_JSON_VALUE_H
#define DOC_JSON_VALUE_H

#include "doc/node.h"

#include <jansson.h>

/* Of repeated keys the first is kept. A number that Jansson cannot hold becomes a string. */
json_t *node_to_json(const struct node *node) NEVER_NULL;

/* A tree of `class` in `versions`, to check or to write. It has no positions, and shares the value's strings.
 */
struct node *node_from_json(struct arena *arena, const json_t *value, version_set versions,
                            enum model_class class) NEVER_NULL;

#endif
