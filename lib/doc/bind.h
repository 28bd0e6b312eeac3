/* Gives the nodes of a JSON tree their classes, rows and codes. The reader has done this for what it hands
 * over. */
#ifndef DOC_BIND_H
#define DOC_BIND_H

#include "doc/node.h"

/* `class` is what the place calls for, and may be abstract. Anything but an object is left alone. */
void bind_object(const struct schema *schema, struct node *object, enum model_class class);
/* Sets `code`, where the node's row holds the name of a class or a type. */
void bind_code(struct node *string);
/* The string in `modelType`, or in `modelType.name` as the older versions have it. */
const struct node *node_model_type(const struct node *object);
/* The string in a `valueType`, or in its `dataObjectType.name` as 1.0 has it. */
const struct node *node_type_name(const struct node *value_type);
/* Whether `class` is more than a guess among several that would fit as well. */
bool node_class_is_sure(const struct node *object);

#endif
