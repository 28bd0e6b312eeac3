#include "doc/json/number.h"

#include "base/text.h"

#include <stdlib.h>

enum { LARGEST_EXPONENT = 400 };

static bool take(const char **text, const char *end, char one, char other)
{
    const bool is_next = *text < end && (**text == one || **text == other);

    *text += is_next;
    return is_next;
}

static bool take_digits(const char **text, const char *end)
{
    const char *start = *text;

    while (*text < end && is_digit(**text))
        ++*text;
    return *text > start;
}

bool json_number_take(const char **text, const char *end)
{
    take(text, end, '-', '-');
    if (!take(text, end, '0', '0') && !take_digits(text, end))
        return false;
    if (take(text, end, '.', '.') && !take_digits(text, end))
        return false;
    if (!take(text, end, 'e', 'E'))
        return true;
    take(text, end, '+', '-');
    return take_digits(text, end);
}

bool is_json_number(const char *text)
{
    return json_number_take(&text, text + strlen(text)) && !*text;
}

const char *json_number_written_out(struct arena *arena, const char *number)
{
    const char *digits = number + (*number == '-');
    const char *end = digits + strcspn(digits, "eE");
    const long exponent = *end ? strtol(end + 1, NULL, 10) : 0;

    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return NULL;

    long whole =
        (long)strcspn(digits, ".eE") + exponent; /* the digits that are yet to come before the point */
    char *text = arena_allocate(arena, strlen(number) + LARGEST_EXPONENT + sizeof "0.");
    char *start = text + (*number == '-');
    char *out = start;

    *text = '-';
    for (; whole > 0; whole--) {
        digits += *digits == '.';
        *out = (char)(digits < end ? *digits++ : '0');
        out += out > start || *out != '0';
    }
    if (out == start)
        *out++ = '0';

    char *point = out;

    *out++ = '.';
    for (; whole < 0; whole++)
        *out++ = '0';
    for (; digits < end; digits++)
        if (*digits != '.')
            *out++ = *digits;
    *out = '\0';
    if (!point[1 + strspn(point + 1, "0")])
        *point = '\0';
    return text;
}
