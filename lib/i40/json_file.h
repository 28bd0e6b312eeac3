/* The trees of doc/ as Jansson values, and so the small files that people write by hand, such as offers. */
#ifndef I40_JSON_FILE_H
#define I40_JSON_FILE_H

#include "base/error.h"
#include "doc/node.h"

#include <jansson.h>

enum { JSON_FILE_LIMIT = 16 * 1024 * 1024 };

/* Numbers are as in messages: see json_number.h. Of repeated keys the first is kept. */
json_t *json_from_node(const struct node *node) NEVER_NULL;
/* One value, as read_json_values reads it. */
json_t *json_file_load(const char *path, struct error *error);
/* A misspelt member must not pass for an absent one. `known` ends in NULL, and "description" is always
   allowed. The hint says where the members are listed. */
bool json_check_members(json_t *object, const char *const *known, const char *hint, struct error *error);

#endif
