/* Numbers as a peer wrote them. Jansson has only 64 bits and doubles, so it would refuse some, and change the
   digits of others. All but its integers are kept as text, in a string with a mark that no parser gives. */
#ifndef I40_JSON_NUMBER_H
#define I40_JSON_NUMBER_H

#include <jansson.h>
#include <stdbool.h>

struct real_text {
    char text[32];
};

/* The bytes must be a JSON number. */
json_t *number_as_written(const char *digits, size_t length);
/* NULL unless the value is a number that was kept as text. */
const char *written_digits(const json_t *value);
/* For the values of a message, in place of json_is_number and json_is_string. */
bool value_is_number(const json_t *value);
bool value_is_string(const json_t *value);

/* With the fewest digits that give this double again, which up to 15 are the ones that were written. */
struct real_text format_real(double real);

#endif
