#include "i40/decimal.h"

#include "base/text.h"
#include "i40/json_number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_EXPONENT = 9999, MAX_THOUSANDTHS_DIGITS = 15 };

static const struct decimal zero;

static int compare_magnitudes(const struct decimal *one, const struct decimal *other)
{
    return memcmp(one->digits, other->digits, DECIMAL_DIGITS);
}

static void set_sign(struct decimal *number, bool negative)
{
    number->negative = negative && compare_magnitudes(number, &zero) != 0;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

static const char *parse_exponent(const char *text, long *exponent)
{
    if (to_lower(*text) != 'e' || !is_digit(text[text[1] == '-' || text[1] == '+' ? 2 : 1]))
        return text;

    char *end;

    *exponent = strtol(text + 1, &end, 10);
    return *exponent < -MAX_EXPONENT || *exponent > MAX_EXPONENT ? text : end;
}

static bool place_digits(struct decimal *number, const char *digits, size_t count, long first_place)
{
    for (size_t i = 0; i < count; i++) {
        const long place = first_place + (long)i;

        if (place >= 0 && place < DECIMAL_DIGITS)
            number->digits[place] = (uint8_t)(digits[i] - '0');
        else if (digits[i] != '0')
            return false;
    }
    return true;
}

bool decimal_parse(const char *text, struct decimal *number)
{
    size_t length = strlen(text);

    text = text_trim(text, &length);

    const char *whole = text + (*text == '-' || *text == '+');
    const size_t whole_count = count_digits(whole);
    const char separator = whole[whole_count];
    const char *fraction = whole + whole_count + (separator == '.' || separator == ',');
    const size_t fraction_count = count_digits(fraction);
    long exponent = 0;

    if (parse_exponent(fraction + fraction_count, &exponent) != text + length ||
        whole_count + fraction_count == 0)
        return false;
    if (separator == ',' && fraction_count == 3 && whole_count >= 1 && whole_count <= 3 && *whole != '0')
        return false;

    const long point = DECIMAL_WHOLE_DIGITS - exponent;

    *number = zero;
    if (!place_digits(number, whole, whole_count, point - (long)whole_count) ||
        !place_digits(number, fraction, fraction_count, point))
        return false;
    set_sign(number, *text == '-');
    return true;
}

/* A writer that prints every double in full means 0.1 by 0.10000000000000001. */
static bool parse_written(const char *digits, struct decimal *number)
{
    if (strlen(digits) <= DBL_DECIMAL_DIG || !strchr(digits, '.'))
        return decimal_parse(digits, number);

    const double real = strtod(digits, NULL);
    struct real_text in_full;

    snprintf(in_full.text, sizeof in_full.text, "%.*g", DBL_DECIMAL_DIG, real);
    return decimal_parse(text_equals_ignoring_case(digits, in_full.text) ? format_real(real).text : digits,
                         number);
}

bool decimal_from_json(const json_t *value, struct decimal *number)
{
    char text[32];

    if (written_digits(value))
        return parse_written(written_digits(value), number);
    if (json_is_string(value))
        return decimal_parse(json_string_value(value), number);
    if (json_is_real(value))
        return decimal_parse(format_real(json_real_value(value)).text, number);
    if (!json_is_integer(value))
        return false;
    snprintf(text, sizeof text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    return decimal_parse(text, number);
}

struct decimal_text decimal_format(const struct decimal *number)
{
    struct decimal_text out;
    char *next = out.text;
    size_t first = 0;
    size_t end = DECIMAL_DIGITS;

    while (first < DECIMAL_WHOLE_DIGITS - 1 && !number->digits[first])
        first++;
    while (end > DECIMAL_WHOLE_DIGITS && !number->digits[end - 1])
        end--;
    if (number->negative)
        *next++ = '-';
    for (size_t i = first; i < end; i++) {
        if (i == DECIMAL_WHOLE_DIGITS)
            *next++ = '.';
        *next++ = (char)('0' + number->digits[i]);
    }
    *next = '\0';
    return out;
}

int decimal_compare(const struct decimal *one, const struct decimal *other)
{
    if (one->negative != other->negative)
        return one->negative ? -1 : 1;
    return one->negative ? compare_magnitudes(other, one) : compare_magnitudes(one, other);
}

bool decimal_add(struct decimal *sum, const struct decimal *addend)
{
    const bool addend_is_larger = compare_magnitudes(addend, sum) > 0;
    const struct decimal larger = addend_is_larger ? *addend : *sum;
    const struct decimal smaller = addend_is_larger ? *sum : *addend;
    const int direction = larger.negative == smaller.negative ? 1 : -1;
    int carry = 0;

    for (size_t i = DECIMAL_DIGITS; i-- > 0;) {
        const int column = larger.digits[i] + direction * smaller.digits[i] + carry;

        carry = column < 0 ? -1 : column / 10;
        sum->digits[i] = (uint8_t)(column - 10 * carry);
    }
    set_sign(sum, larger.negative);
    return carry == 0;
}

bool decimal_round_up(struct decimal *number)
{
    static const struct decimal one = {.digits[DECIMAL_WHOLE_DIGITS - 1] = 1};
    const struct decimal exact = *number;

    memset(number->digits + DECIMAL_WHOLE_DIGITS, 0, DECIMAL_DIGITS - DECIMAL_WHOLE_DIGITS);
    set_sign(number, exact.negative);
    return decimal_compare(number, &exact) >= 0 || decimal_add(number, &one);
}

bool decimal_multiply(struct decimal *product, const struct decimal *factor)
{
    unsigned columns[2 * DECIMAL_DIGITS] = {0};
    const bool negative = product->negative != factor->negative;
    unsigned carry = 0;

    for (size_t i = 0; i < DECIMAL_DIGITS; i++)
        for (size_t j = 0; product->digits[i] && j < DECIMAL_DIGITS; j++)
            columns[i + j + 1] += (unsigned)product->digits[i] * factor->digits[j];
    for (size_t i = 2 * (size_t)DECIMAL_DIGITS; i-- > 0;) {
        const unsigned column = columns[i] + carry;

        carry = column / 10;
        if (i >= DECIMAL_WHOLE_DIGITS && i < DECIMAL_WHOLE_DIGITS + DECIMAL_DIGITS)
            product->digits[i - DECIMAL_WHOLE_DIGITS] = (uint8_t)(column % 10);
        else if (column % 10)
            return false;
    }
    set_sign(product, negative);
    return true;
}

bool decimal_to_thousandths(const struct decimal *number, int64_t *thousandths)
{
    const size_t first = DECIMAL_WHOLE_DIGITS - MAX_THOUSANDTHS_DIGITS;
    const size_t end = DECIMAL_WHOLE_DIGITS + 3;

    if (number->negative || memcmp(number->digits, zero.digits, first) != 0)
        return false;
    *thousandths = 0;
    for (size_t i = first; i < end; i++)
        *thousandths = *thousandths * 10 + number->digits[i];
    *thousandths += memcmp(number->digits + end, zero.digits, DECIMAL_DIGITS - end) != 0;
    return true;
}
