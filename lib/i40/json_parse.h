/* A message as a Jansson value. Jansson's parser would take more than half of a provider's time, so the
   objects, arrays, numbers and plain strings of compact JSON are built here, and all else is left to it. */
#ifndef I40_JSON_PARSE_H
#define I40_JSON_PARSE_H

#include <jansson.h>

/* Gives what json_loadb would, but a compact object keeps its numbers as written: see json_number.h. */
json_t *json_parse(const char *text, size_t length, size_t flags, json_error_t *error);
/* The same for any value that a command has printed, with white space or without. NULL where it is no JSON.
 */
json_t *json_parse_output(const char *text);

#endif
