#include "i40/json_number.h"

#include "base/buffer.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* It ends the digits as a C string, and is not UTF-8. */
static const char mark[] = {'\0', '\xFF'};

static json_t *exact_integer(const char *digits, size_t length)
{
    const bool negative = *digits == '-';
    json_t *value = negative && digits[1] == '0' ? NULL : json_loadb(digits, length, JSON_DECODE_ANY, NULL);

    if (json_is_integer(value))
        return value;
    json_decref(value);
    return NULL;
}

json_t *number_as_written(const char *digits, size_t length)
{
    json_t *value = memchr(digits, '.', length) ? NULL : exact_integer(digits, length);
    struct buffer marked = {0};

    if (value)
        return value;
    buffer_add(&marked, digits, length);
    buffer_add(&marked, mark, sizeof mark);
    value = json_stringn_nocheck(marked.data, marked.length);
    buffer_free(&marked);
    return value;
}

const char *written_digits(const json_t *value)
{
    const char *text = json_string_value(value);
    const size_t length = json_string_length(value);

    return length > sizeof mark && !memcmp(text + length - sizeof mark, mark, sizeof mark) ? text : NULL;
}

bool value_is_number(const json_t *value)
{
    return json_is_number(value) || written_digits(value);
}

bool value_is_string(const json_t *value)
{
    return json_is_string(value) && !written_digits(value);
}

struct real_text format_real(double real)
{
    struct real_text out;

    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, real);
        if (strtod(out.text, NULL) == real)
            break;
    }
    return out;
}
