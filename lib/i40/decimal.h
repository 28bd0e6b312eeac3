/* Exact decimal numbers for prices and limits, with 40 digits on each side of the point.
   A zeroed struct is 0. */
#ifndef I40_DECIMAL_H
#define I40_DECIMAL_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

enum { DECIMAL_WHOLE_DIGITS = 40, DECIMAL_DIGITS = 80 };

struct decimal {
    bool negative;                  /* never for zero */
    uint8_t digits[DECIMAL_DIGITS]; /* most significant first */
};

struct decimal_text {
    char text[DECIMAL_DIGITS + 3];
};

/* Takes a point or a comma, an exponent, and white space around. It refuses the likes of "1,250",
   which is a thousand times more to some writers than to others. */
bool decimal_parse(const char *text, struct decimal *number);
/* A string as above, or a JSON number: exact as json_number.h keeps it, and as a double up to 15 digits. */
bool decimal_from_json(const json_t *value, struct decimal *number);
/* The shortest form, which is a JSON number too: "5", "-0.25". */
struct decimal_text decimal_format(const struct decimal *number);

int decimal_compare(const struct decimal *one, const struct decimal *other);
/* These fail where the result has no exact form. */
bool decimal_add(struct decimal *sum, const struct decimal *addend);
bool decimal_multiply(struct decimal *product, const struct decimal *factor);
/* To the next whole number, unless it is one. */
bool decimal_round_up(struct decimal *number);
/* The number times 1000, rounded up. Fails for a negative number, and from 10^15 on. */
bool decimal_to_thousandths(const struct decimal *number, int64_t *thousandths);

#endif
