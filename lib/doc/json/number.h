/* Numbers as JSON spells them, treated as text so that no digit is lost. */
#ifndef DOC_JSON_NUMBER_H
#define DOC_JSON_NUMBER_H

#include "base/arena.h"

#include <stdbool.h>

/* Moves past the number that the text starts with. False where a digit is missing, at which it stops. */
bool json_number_take(const char **text, const char *end);
bool is_json_number(const char *text);
/* The same number without an exponent, and without a fraction of zeros: 1e3 and 1000.0 give 1000. NULL where
   the exponent is beyond 400, more than any double has. */
const char *json_number_written_out(struct arena *arena, const char *number);

#endif
