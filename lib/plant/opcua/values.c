#include "plant/opcua/values.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/decimal.h"
#include "i40/json_number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct integer_type {
    const char *name, *least, *most;
} integer_types[] = {
    {"SByte", "-128", "127"},
    {"Byte", "0", "255"},
    {"Int16", "-32768", "32767"},
    {"UInt16", "0", "65535"},
    {"Int32", "-2147483648", "2147483647"},
    {"UInt32", "0", "4294967295"},
    {"Int64", "-9223372036854775808", "9223372036854775807"},
    {"UInt64", "0", "18446744073709551615"},
};

enum xsd_type opcua_xsd_type(const char *type)
{
    static const struct {
        const char *name;
        enum xsd_type type;
    } types[] = {
        {"Boolean", XSD_BOOLEAN},       {"Float", XSD_FLOAT},
        {"Double", XSD_DOUBLE},         {"SByte", XSD_BYTE},
        {"Byte", XSD_UNSIGNED_BYTE},    {"Int16", XSD_SHORT},
        {"UInt16", XSD_UNSIGNED_SHORT}, {"Int32", XSD_INT},
        {"UInt32", XSD_UNSIGNED_INT},   {"Int64", XSD_LONG},
        {"UInt64", XSD_UNSIGNED_LONG},  {"String", XSD_STRING},
        {"LocalizedText", XSD_STRING},  {"Guid", XSD_STRING},
        {"DateTime", XSD_DATE_TIME},    {"ByteString", XSD_BASE64_BINARY},
    };

    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (text_equals(type, types[i].name))
            return types[i].type;
    return XSD_UNKNOWN;
}

/* As a double, a REAL of 0.1 is 0.10000000149011612. */
static double shortest_float(double real)
{
    struct real_text shortest;

    for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG && fabs(real) <= FLT_MAX; digits++) {
        snprintf(shortest.text, sizeof shortest.text, "%.*g", digits, real);
        if (strtof(shortest.text, NULL) == (float)real)
            return strtod(shortest.text, NULL);
    }
    return real;
}

const char *opcua_value_text(const char *type, const json_t *value, struct arena *arena)
{
    const char *text = json_string_value(value);
    const bool is_float = text_equals(type, "Float");

    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        return arena_printf(arena, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_real(value) || (is_float && text && is_digit(text[*text == '-']))) {
        const double real = text ? strtod(text, NULL) : json_real_value(value);

        if (isfinite(real))
            return arena_keep(arena, format_real(is_float ? shortest_float(real) : real).text);
    }
    return text ? arena_keep(arena, text) : NULL;
}

/* strtod also takes white space, hexadecimals and words, and decimal_parse a comma. */
static bool has_number_form(const char *text)
{
    return *text && !text[strspn(text, "0123456789+-.eE")];
}

static json_t *integer_from_text(const struct integer_type *type, const char *text, struct error *error)
{
    struct decimal number, least, most;

    if (has_number_form(text) && decimal_parse(text, &number) && decimal_parse(type->least, &least) &&
        decimal_parse(type->most, &most) && decimal_compare(&least, &number) <= 0 &&
        decimal_compare(&number, &most) <= 0) {
        const struct decimal_text digits = decimal_format(&number);

        if (!strchr(digits.text, '.'))
            return text_ends_with(type->name, "64") ? json_string(digits.text)
                                                    : json_integer(strtoll(digits.text, NULL, 10));
    }
    error_set(error, STATUS_INVALID, "%s does not fit the type %s, a whole number from %s to %s",
              quote(text).text, type->name, type->least, type->most);
    return NULL;
}

static json_t *real_from_text(const char *text, bool is_float)
{
    char *end = NULL;
    const double real = strtod(text, &end);

    if (text_equals(text, "NaN") || text_equals(text, "INF") || text_equals(text, "-INF"))
        return json_string(text);
    return has_number_form(text) && !*end && (!is_float || isfinite(strtof(text, NULL))) ? json_real(real)
                                                                                         : NULL;
}

static json_t *truth_from_text(const char *text)
{
    if (text_equals(text, "true") || text_equals(text, "1"))
        return json_true();
    return text_equals(text, "false") || text_equals(text, "0") ? json_false() : NULL;
}

json_t *opcua_value_from_text(const char *type, const char *text, struct error *error)
{
    json_t *value;

    for (size_t i = 0; i < COUNT_OF(integer_types); i++)
        if (text_equals(type, integer_types[i].name))
            return integer_from_text(&integer_types[i], text, error);
    if (text_equals(type, "Float") || text_equals(type, "Double")) {
        value = real_from_text(text, text_equals(type, "Float"));
    } else if (text_equals(type, "Boolean")) {
        value = truth_from_text(text);
    } else if (text_equals(type, "String")) {
        value = json_string(text);
    } else {
        error_set(error, STATUS_INVALID, "only truth values, numbers and strings can be written, not %s",
                  quote(type).text);
        return NULL;
    }
    if (!value)
        error_set(error, STATUS_INVALID, "%s does not fit the type %s", quote(text).text, type);
    return value;
}
