/* Any JSON that people type, as a tree without classes. Encodings and messages are those of a model. */
#ifndef DOC_JSON_PLAIN_H
#define DOC_JSON_PLAIN_H

#include "base/input.h"
#include "doc/node.h"

/* The nodes are gone when it returns. False, with the error set, ends the reading. */
typedef bool (*json_value_function)(void *context, const struct node *value, struct error *error);

/* Hands over each of the values in a row as soon as it is complete, with positions, and numbers as written.
   node_name and node_member give the keys, of which an object may have any number. No value at all, a
   repeated key and U+0000 are STATUS_INVALID like any fault of syntax: "name:line:column: cause". */
bool read_json_values(struct input *raw, json_value_function take, void *context, struct error *error);

#endif
