/* A message as a Jansson value. Jansson's parser would take more than half of a provider's time, so the
   objects, arrays and plain strings of compact JSON are built here, and all else is left to it. */
#ifndef I40_JSON_PARSE_H
#define I40_JSON_PARSE_H

#include <jansson.h>

/* Gives what json_loadb would, for any text. */
json_t *json_parse(const char *text, size_t length, size_t flags, json_error_t *error);

#endif
