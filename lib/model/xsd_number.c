/* Numbers are judged by their digits. Nothing is rounded, but for the key of a double. */
#include "model/cursor.h"
#include "model/xsd_forms.h"

#include <inttypes.h>
#include <stdlib.h>

/* Exponents saturate here, far beyond any double and any text's length. */
#define EXPONENT_LIMIT (INT64_MAX / 100)

/* The least magnitudes that round to infinity: 2^128 - 2^103, and 2^1024 - 2^970. */
static const char float_overflow[] = "340282356779733661637539395458142568448";
static const char double_overflow[] =
    "1797693134862315807937289714053034150799341327100378269361737789804449682927647509466490179775872070963"
    "3028641669288791094655554785194040263065748867150582068190890200070838367627385484581771153176447573027"
    "0069855571366959622842914819860834936475292719074168444365510704342711559699508093042880177904174497792";

/* The value is sign * 0.DIGITS * 10^exponent. */
struct number {
    int sign;             /* -1, 0 or 1 */
    struct cursor digits; /* from the first that is not 0; the point may be among them */
    int64_t exponent;
    bool has_point;
    bool has_exponent;
};

static const struct {
    const char *least; /* NULL where there is no bound */
    const char *most;
    const char *remedy;
} ranges[XSD_TYPE_COUNT] = {
#define BETWEEN(least, most)                                                                                 \
    {                                                                                                        \
        least, most, "the range is " least " to " most                                                       \
    }
    [XSD_LONG] = BETWEEN("-9223372036854775808", "9223372036854775807"),
    [XSD_INT] = BETWEEN("-2147483648", "2147483647"),
    [XSD_SHORT] = BETWEEN("-32768", "32767"),
    [XSD_BYTE] = BETWEEN("-128", "127"),
    [XSD_UNSIGNED_LONG] = BETWEEN("0", "18446744073709551615"),
    [XSD_UNSIGNED_INT] = BETWEEN("0", "4294967295"),
    [XSD_UNSIGNED_SHORT] = BETWEEN("0", "65535"),
    [XSD_UNSIGNED_BYTE] = BETWEEN("0", "255"),
    [XSD_POSITIVE_INTEGER] = {"1", NULL, "the least value is 1"},
    [XSD_NON_NEGATIVE_INTEGER] = {"0", NULL, "the least value is 0"},
    [XSD_NEGATIVE_INTEGER] = {NULL, "-1", "the greatest value is -1"},
    [XSD_NON_POSITIVE_INTEGER] = {NULL, "0", "the greatest value is 0"},
};

static int take_sign(struct cursor *cursor)
{
    if (cursor_take(cursor, '-'))
        return -1;
    cursor_take(cursor, '+');
    return 1;
}

static bool is_zero(char byte)
{
    return byte == '0';
}

static void take_exponent(struct cursor *cursor, struct number *number)
{
    struct cursor ahead = *cursor;
    int64_t exponent = 0;

    if (!cursor_take(&ahead, 'e') && !cursor_take(&ahead, 'E'))
        return;
    const int sign = take_sign(&ahead);

    for (; !cursor_done(&ahead) && is_digit(*ahead.at); ahead.at++) {
        number->has_exponent = true;
        exponent = exponent < EXPONENT_LIMIT ? exponent * 10 + (*ahead.at - '0') : exponent;
    }
    if (number->has_exponent)
        *cursor = ahead;
    number->exponent += sign * exponent;
}

/* Takes the longest finite number at the cursor. False where there is none. */
static bool take_number(struct cursor *cursor, struct number *number)
{
    *number = (struct number){.sign = take_sign(cursor)};
    size_t zeros = cursor_take_while(cursor, is_zero);

    number->digits.at = cursor->at;
    size_t significant = cursor_take_while(cursor, is_digit);

    number->exponent = (int64_t)significant;
    number->has_point = cursor_take(cursor, '.');
    if (number->has_point && !significant) {
        number->exponent = -(int64_t)cursor_take_while(cursor, is_zero);
        zeros += (size_t)-number->exponent;
        number->digits.at = cursor->at;
    }
    significant += cursor_take_while(cursor, is_digit);
    number->digits.end = cursor->at;
    if (!significant)
        number->sign = 0;
    take_exponent(cursor, number);
    return zeros + significant > 0;
}

static int take_digit_or_zero(struct cursor *digits)
{
    cursor_take(digits, '.');
    return cursor_done(digits) ? '0' : *digits->at++;
}

static int compare_magnitudes(struct number one, struct number other)
{
    if (one.exponent != other.exponent)
        return one.exponent < other.exponent ? -1 : 1;
    while (!cursor_done(&one.digits) || !cursor_done(&other.digits)) {
        const int difference = take_digit_or_zero(&one.digits) - take_digit_or_zero(&other.digits);

        if (difference)
            return difference < 0 ? -1 : 1;
    }
    return 0;
}

static int compare(const struct number *one, const struct number *other)
{
    if (one->sign != other->sign)
        return one->sign < other->sign ? -1 : 1;
    return one->sign * compare_magnitudes(*one, *other);
}

/* A bound is a whole number without leading zeros, so it needs no scanning. */
static struct number bound(const char *text)
{
    const char *digits = text + (*text == '-');
    const size_t length = strlen(digits);

    return (struct number){.sign = *text == '-' ? -1 : *text != '0',
                           .digits = {digits, digits + length},
                           .exponent = (int64_t)length};
}

static int compare_with_bound(const struct number *number, const char *text)
{
    const struct number limit = bound(text);

    return compare(number, &limit);
}

static bool reaches(const struct number *number, const char *magnitude)
{
    return number->sign && compare_magnitudes(*number, bound(magnitude)) >= 0;
}

static const char *range_problem(enum xsd_type type, const struct number *number)
{
    if (type == XSD_FLOAT && reaches(number, float_overflow))
        return "the range is about -3.4e38 to 3.4e38";
    if (type == XSD_DOUBLE && reaches(number, double_overflow))
        return "the range is about -1.8e308 to 1.8e308";
    if ((ranges[type].least && compare_with_bound(number, ranges[type].least) < 0) ||
        (ranges[type].most && compare_with_bound(number, ranges[type].most) > 0))
        return ranges[type].remedy;
    return NULL;
}

/* For a number that is followed by something else. */
static const char *tail_problem(struct cursor tail, const struct number *number, bool takes_fraction)
{
    const char separator = *tail.at++;
    const size_t digits = cursor_take_while(&tail, is_digit);

    if (separator == ',' && digits && cursor_done(&tail) && !number->has_point)
        return takes_fraction ? "write a decimal point, not a comma" : MALFORMED;
    if (digits == 3 && is_one_of(separator, ",.' "))
        return "leave out the thousands separators";
    if (separator == ' ' && !digits && !cursor_done(&tail))
        return "write the number alone, without a unit";
    return MALFORMED;
}

const char *xsd_number_problem(enum xsd_type type, const char *text, size_t length)
{
    const bool floating = type == XSD_DOUBLE || type == XSD_FLOAT;
    const bool takes_fraction = floating || type == XSD_DECIMAL;
    const struct cursor whole = {text, text + length};
    struct cursor cursor = whole;
    struct number number;

    if (!take_number(&cursor, &number)) {
        const bool special =
            cursor_rest_is(&whole, "INF") || cursor_rest_is(&whole, "-INF") || cursor_rest_is(&whole, "NaN");

        return floating && special ? NULL : MALFORMED;
    }
    if (!cursor_done(&cursor))
        return tail_problem(cursor, &number, takes_fraction);
    if (number.has_exponent && !floating)
        return "write it without an exponent";
    if (number.has_point && !takes_fraction)
        return "write a whole number, or make the type xs:decimal";
    return range_problem(type, &number);
}

static bool parse_comparable(const char *text, struct number *number)
{
    struct cursor cursor = {text, text + strlen(text)};

    if (cursor_rest_is(&cursor, "INF") || cursor_rest_is(&cursor, "-INF")) {
        *number = (struct number){.sign = take_sign(&cursor), .exponent = INT64_MAX};
        return true;
    }
    return take_number(&cursor, number) && cursor_done(&cursor);
}

bool xsd_compare_numbers(const char *one, const char *other, int *order)
{
    struct number first;
    struct number second;

    if (!parse_comparable(one, &first) || !parse_comparable(other, &second))
        return false;
    *order = compare(&first, &second);
    return true;
}

bool xsd_add_number_key(struct buffer *out, enum xsd_type type, const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};
    const size_t start = out->length;
    struct number number;

    if (!take_number(&cursor, &number))
        return false;
    if (!number.sign)
        number = (struct number){.digits = {text, text}};
    while (!cursor_done(&number.digits) && is_one_of(number.digits.end[-1], "0."))
        number.digits.end--;
    buffer_add_text(out, number.sign < 0 ? "-0" : "0");
    for (; !cursor_done(&number.digits); number.exponent--)
        buffer_add_char(out, (char)take_digit_or_zero(&number.digits));
    buffer_printf(out, "e%" PRId64, number.exponent);
    /* Writers print one double with 15 to 17 digits. Most hold an xs:float in a double too. */
    if (type == XSD_DOUBLE || type == XSD_FLOAT) {
        const double rounded = strtod(out->data + start, NULL);

        buffer_set_length(out, start);
        buffer_add(out, &rounded, sizeof rounded);
    }
    return true;
}
