/* Numbers as people write them. They are rewritten as text, so that no digit is lost. */
#include "base/text.h"
#include "doc/table/cell_forms.h"

#include <stdlib.h>

#define DIGITS "0123456789"

/* Beyond any double. */
enum { LARGEST_EXPONENT = 400 };

/* Excel shows 123456789012 as 1.23457E+11, and saves it so in CSV. */
enum { SHORTENING_EXPONENT = 11 };

struct number {
    const char *digits; /* after the sign */
    const char *point;  /* the decimal mark, or `end` */
    const char *end;    /* of the digits; the exponent starts here */
};

/* Whether it is plain digits, or those in threes with one kind of mark between them. */
static bool is_well_grouped(const char *text, const char *end)
{
    const size_t first = strspn(text, DIGITS);
    const char mark = text[first];

    if (text + first >= end)
        return true;
    if (!first || first > 3 || *text == '0')
        return false;
    for (text += first; text < end; text += 4)
        if (*text != mark || strspn(text + 1, DIGITS) != 3)
            return false;
    return true;
}

/* Of 1,250 and 1.250 alike. */
static const char *settle_mark(struct number *number, const struct cell *cell, bool is_whole,
                               const struct cell_style *style)
{
    const bool is_comma = *number->point == ',';

    if (cell->kind == CELL_NUMBER)
        return NULL;
    if (style->decimal == DECIMAL_UNKNOWN && is_comma)
        return "is ambiguous: the comma may mark decimals or thousands; give --decimal comma or --decimal "
               "point";
    if (style->decimal == DECIMAL_UNKNOWN && (is_whole || style->doubts_point))
        return "is ambiguous: the point may mark decimals or thousands; give --decimal point or --decimal "
               "comma";
    if (style->decimal == (is_comma ? DECIMAL_POINT : DECIMAL_COMMA))
        number->point = number->end;
    return NULL;
}

static const char *find_point(const char *digits, const char *end)
{
    const char *last = end;

    while (last > digits && is_digit(last[-1]))
        last--;
    if (last == digits || (last[-1] != '.' && last[-1] != ','))
        return end;
    return memchr(digits, last[-1], (size_t)(last - 1 - digits)) ? end : last - 1;
}

static void add_digits(struct buffer *out, const char *text, const char *end)
{
    for (; text < end; text++)
        if (is_digit(*text))
            buffer_add_char(out, *text);
}

/* With the point moved by the exponent. */
static void add_written_out(struct buffer *value, const struct number *number, long exponent, bool is_whole)
{
    struct buffer digits = {0};

    add_digits(&digits, number->digits, number->point);

    const long point = (long)digits.length + exponent;

    add_digits(&digits, number->point, number->end);

    long count = (long)digits.length;

    while (is_whole && count > 0 && digits.data[count - 1] == '0')
        count--;
    if (point <= 0)
        buffer_add_char(value, '0');
    for (long i = point < 0 ? point : 0; i < point || (i < count && count); i++) {
        if (i == point)
            buffer_add_char(value, '.');
        buffer_add(value, i >= 0 && i < count ? &digits.data[i] : "0", 1);
    }
    buffer_free(&digits);
}

static bool is_exponent(const char *text)
{
    const char *digits = to_lower(*text) == 'e' ? text + 1 + (text[1] == '+' || text[1] == '-') : "";

    return *digits && !digits[strspn(digits, DIGITS)];
}

static const char *add_number(const struct cell *cell, const struct number *number, enum xsd_type type,
                              struct buffer *value)
{
    const bool is_floating = type == XSD_DOUBLE || type == XSD_FLOAT;
    const long exponent = *number->end && !is_floating ? strtol(number->end + 1, NULL, 10) : 0;
    const long decimals = number->point < number->end ? number->end - number->point - 1 : 0;

    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return "has too large an exponent; write the number out";
    if (cell->kind == CELL_TEXT && exponent >= SHORTENING_EXPONENT && decimals && decimals < exponent)
        return "looks like a long number that a spreadsheet has shortened; write all its digits";
    buffer_add(value, cell->text, (size_t)(number->digits - cell->text));
    add_written_out(value, number, exponent, !is_floating && type != XSD_DECIMAL);
    if (is_floating)
        buffer_add_text(value, number->end);
    return NULL;
}

const char *cell_add_number(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
                            struct buffer *value)
{
    const char *digits = cell->text + (*cell->text == '+' || *cell->text == '-');
    const char *end = digits + strspn(digits, DIGITS ".,' ");
    struct number number = {digits, find_point(digits, end), end};
    const bool has_digit = digits + strcspn(digits, DIGITS) < end;

    if (cell->kind == CELL_DATE)
        return "is a date or a time, where a number belongs; give the cell the format of a number, and type "
               "it again";
    if (has_digit && *end && !is_exponent(end) && (end[-1] == ' ' || is_letter(*end) || *end == '%'))
        return "is not a number; write it without a unit or other text";
    if (!has_digit || (*end && !is_exponent(end)) || !is_well_grouped(digits, number.point)) {
        buffer_add(value, cell->text, cell->length);
        return NULL;
    }

    const bool is_doubtful = number.point < end && !*end && is_well_grouped(digits, end);
    const char *refusal = is_doubtful ? settle_mark(&number, cell, type > XSD_DECIMAL, style) : NULL;

    if (refusal)
        return refusal;
    if ((is_doubtful && number.point == end) || !xsd_is_valid(type, cell->text, cell->length))
        return add_number(cell, &number, type, value);
    buffer_add(value, cell->text, cell->length);
    return NULL;
}
