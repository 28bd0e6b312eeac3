/* A Jansson value as one line of JSON. Jansson's own printer takes four times as long, writes 0.1 as
   0.10000000000000001, and does not know the numbers of json_number.h. */
#ifndef I40_JSON_LINE_H
#define I40_JSON_LINE_H

#include "base/compiler.h"

#include <jansson.h>

/* Without a line break. The caller frees it. */
char *json_line(json_t *value) NEVER_NULL;

#endif
