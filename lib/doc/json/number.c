#include "doc/json/number.h"

#include <stdlib.h>

enum { LARGEST_EXPONENT = 400 };

static size_t take_digits(const char **text)
{
    const size_t count = strspn(*text, "0123456789");

    *text += count;
    return count;
}

bool is_json_number(const char *text)
{
    text += *text == '-';
    if (*text == '0')
        text++;
    else if (!take_digits(&text))
        return false;
    if (*text == '.') {
        text++;
        if (!take_digits(&text))
            return false;
    }
    if (*text != 'e' && *text != 'E')
        return !*text;
    text += 1 + (text[1] == '+' || text[1] == '-');
    return take_digits(&text) && !*text;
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
