#include "model/xsd.h"

#include "base/compiler.h"
#include "base/utf8.h"
#include "model/cursor.h"
#include "model/lexical.h"
#include "model/xsd_forms.h"

static const char *string_problem(enum xsd_type type, const char *text, size_t length)
{
    if (!is_xml_text(text, length))
        return "remove the characters that XML cannot carry";
    if (type != XSD_NORMALIZED_STRING && type != XSD_TOKEN)
        return NULL;
    for (size_t i = 0; i < length; i++) {
        if (text[i] != ' ' && is_space(text[i]))
            return "replace tabs and line breaks with spaces";
        if (type == XSD_TOKEN && text[i] == ' ' && (i == 0 || i == length - 1 || text[i + 1] == ' '))
            return "put a single space between words";
    }
    return NULL;
}

static const char *boolean_problem(enum xsd_type type, const char *text, size_t length)
{
    const struct cursor word = {text, text + length};

    (void)type;
    if (cursor_rest_is(&word, "true") || cursor_rest_is(&word, "false") || cursor_rest_is(&word, "1") ||
        cursor_rest_is(&word, "0"))
        return NULL;
    return MALFORMED;
}

static const char *uri_problem(enum xsd_type type, const char *text, size_t length)
{
    (void)type;
    if (is_iri_reference(text, length))
        return NULL;
    if (memchr(text, '\\', length))
        return "write / in place of \\";
    return memchr(text, ' ', length) ? "write %20 in place of a space" : MALFORMED;
}

static const char *binary_problem(enum xsd_type type, const char *text, size_t length)
{
    if (type == XSD_BASE64_BINARY) {
        if (!is_base64(text, length))
            return MALFORMED;
        return string_problem(XSD_TOKEN, text, length) ? "remove the line breaks and spaces" : NULL;
    }
    for (size_t i = 0; i < length; i++)
        if (hex_digit_value(text[i]) < 0)
            return MALFORMED;
    return length % 2 ? "write two digits for each byte" : NULL;
}

/* xs:language is looser than BCP 47. */
static const char *language_problem(enum xsd_type type, const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};
    size_t subtag = cursor_take_while(&cursor, is_letter);

    (void)type;
    while (subtag >= 1 && subtag <= 8) {
        if (!cursor_take(&cursor, '-'))
            return cursor_done(&cursor) ? NULL : MALFORMED;
        subtag = cursor_take_while(&cursor, is_letter_or_digit);
    }
    return MALFORMED;
}

/* NameStartChar and NameChar of XML 1.0, fifth edition, without the colon. */
static bool is_name_character(uint32_t code_point, bool first)
{
    static const struct {
        uint32_t low, high;
        bool may_start;
    } ranges[] = {
        {'a', 'z', true},       {'A', 'Z', true},        {'_', '_', true},       {'0', '9', false},
        {'-', '.', false},      {0xB7, 0xB7, false},     {0xC0, 0xD6, true},     {0xD8, 0xF6, true},
        {0xF8, 0x2FF, true},    {0x300, 0x36F, false},   {0x370, 0x37D, true},   {0x37F, 0x1FFF, true},
        {0x200C, 0x200D, true}, {0x203F, 0x2040, false}, {0x2070, 0x218F, true}, {0x2C00, 0x2FEF, true},
        {0x3001, 0xD7FF, true}, {0xF900, 0xFDCF, true},  {0xFDF0, 0xFFFD, true}, {0x10000, 0xEFFFF, true},
    };

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code_point >= ranges[i].low && code_point <= ranges[i].high)
            return ranges[i].may_start || !first;
    return false;
}

static bool is_name(enum xsd_type type, const char *text, size_t length)
{
    const bool takes_colons = type == XSD_NAME || type == XSD_NMTOKEN;

    for (size_t i = 0, size; i < length; i += size) {
        uint32_t code_point;

        size = utf8_decode(text + i, length - i, &code_point);
        if (!size)
            return false;
        if (code_point == ':' ? !takes_colons : !is_name_character(code_point, i == 0 && type != XSD_NMTOKEN))
            return false;
    }
    return length > 0;
}

static const char *name_problem(enum xsd_type type, const char *text, size_t length)
{
    const char *colon = type == XSD_QNAME || type == XSD_NOTATION ? memchr(text, ':', length) : NULL;

    if (colon) {
        const size_t prefix = (size_t)(colon - text);

        return is_name(type, text, prefix) && is_name(type, colon + 1, length - prefix - 1) ? NULL
                                                                                            : MALFORMED;
    }
    return is_name(type, text, length) ? NULL : MALFORMED;
}

#define TYPE(name, problem, example)                                                                         \
    {                                                                                                        \
        name, sizeof(name) - 1, problem, example                                                             \
    }
#define WHOLE_NUMBER(name) TYPE(name, xsd_number_problem, "write a whole number, like 42")
#define PLAIN_NAME(name) TYPE(name, name_problem, "write an XML name without a colon, like motor-1")

static const struct {
    const char *name;
    size_t name_length;
    const char *(*problem)(enum xsd_type type, const char *text, size_t length);
    const char *example; /* the remedy for a value that is MALFORMED */
} types[XSD_TYPE_COUNT] = {
    [XSD_UNKNOWN] = TYPE("", string_problem, NULL),
    [XSD_STRING] = TYPE("string", string_problem, NULL),
    [XSD_BOOLEAN] = TYPE("boolean", boolean_problem, "write true or false, in lower case"),
    [XSD_ANY_URI] = TYPE("anyURI", uri_problem, "write a URI, with special characters percent-encoded"),
    [XSD_BASE64_BINARY] =
        TYPE("base64Binary", binary_problem, "write base64 with its padding, like QUFTLQ=="),
    [XSD_HEX_BINARY] = TYPE("hexBinary", binary_problem, "write only hexadecimal digits, like 0FB7"),
    [XSD_DOUBLE] = TYPE("double", xsd_number_problem, "write it like 12.5, 1.25e3, INF, -INF or NaN"),
    [XSD_FLOAT] = TYPE("float", xsd_number_problem, "write it like 12.5, 1.25e3, INF, -INF or NaN"),
    [XSD_DECIMAL] = TYPE("decimal", xsd_number_problem, "write it like 12.5"),
    [XSD_INTEGER] = WHOLE_NUMBER("integer"),
    [XSD_LONG] = WHOLE_NUMBER("long"),
    [XSD_INT] = WHOLE_NUMBER("int"),
    [XSD_SHORT] = WHOLE_NUMBER("short"),
    [XSD_BYTE] = WHOLE_NUMBER("byte"),
    [XSD_UNSIGNED_LONG] = WHOLE_NUMBER("unsignedLong"),
    [XSD_UNSIGNED_INT] = WHOLE_NUMBER("unsignedInt"),
    [XSD_UNSIGNED_SHORT] = WHOLE_NUMBER("unsignedShort"),
    [XSD_UNSIGNED_BYTE] = WHOLE_NUMBER("unsignedByte"),
    [XSD_POSITIVE_INTEGER] = WHOLE_NUMBER("positiveInteger"),
    [XSD_NON_NEGATIVE_INTEGER] = WHOLE_NUMBER("nonNegativeInteger"),
    [XSD_NEGATIVE_INTEGER] = TYPE("negativeInteger", xsd_number_problem, "write a whole number, like -42"),
    [XSD_NON_POSITIVE_INTEGER] =
        TYPE("nonPositiveInteger", xsd_number_problem, "write a whole number, like -42"),
    [XSD_DATE] = TYPE("date", xsd_calendar_problem, "write it like 2024-12-31"),
    [XSD_DATE_TIME] = TYPE("dateTime", xsd_calendar_problem, "write it like 2024-12-31T23:59:00Z"),
    [XSD_TIME] = TYPE("time", xsd_calendar_problem, "write it like 23:59:00"),
    [XSD_G_YEAR] = TYPE("gYear", xsd_calendar_problem, "write it like 2024"),
    [XSD_G_YEAR_MONTH] = TYPE("gYearMonth", xsd_calendar_problem, "write it like 2024-12"),
    [XSD_G_MONTH] = TYPE("gMonth", xsd_calendar_problem, "write it like --12"),
    [XSD_G_MONTH_DAY] = TYPE("gMonthDay", xsd_calendar_problem, "write it like --12-31"),
    [XSD_G_DAY] = TYPE("gDay", xsd_calendar_problem, "write it like ---31"),
    [XSD_DURATION] = TYPE("duration", xsd_duration_problem, "write it like PT90S or P1Y2M3DT4H"),
    [XSD_DATE_TIME_STAMP] = TYPE("dateTimeStamp", xsd_calendar_problem, "write it like 2024-12-31T23:59:00Z"),
    [XSD_DAY_TIME_DURATION] = TYPE("dayTimeDuration", xsd_duration_problem, "write it like PT90S or P3DT4H"),
    [XSD_YEAR_MONTH_DURATION] = TYPE("yearMonthDuration", xsd_duration_problem, "write it like P1Y2M"),
    [XSD_NORMALIZED_STRING] = TYPE("normalizedString", string_problem, NULL),
    [XSD_TOKEN] = TYPE("token", string_problem, NULL),
    [XSD_LANGUAGE] = TYPE("language", language_problem, "write it like en or de-CH"),
    [XSD_NAME] = TYPE("Name", name_problem, "write an XML name, like motor-1"),
    [XSD_NCNAME] = PLAIN_NAME("NCName"),
    [XSD_QNAME] = TYPE("QName", name_problem, "write it like prefix:name"),
    [XSD_NMTOKEN] = TYPE("NMTOKEN", name_problem, "write only letters, digits and . - _ :"),
    [XSD_ID] = PLAIN_NAME("ID"),
    [XSD_IDREF] = PLAIN_NAME("IDREF"),
    [XSD_ENTITY] = PLAIN_NAME("ENTITY"),
    [XSD_NOTATION] = TYPE("NOTATION", name_problem, "write it like prefix:name"),
    [XSD_ANY_ATOMIC_TYPE] = TYPE("anyAtomicType", string_problem, NULL),
    [XSD_ANY_SIMPLE_TYPE] = TYPE("anySimpleType", string_problem, NULL),
    [XSD_ANY_TYPE] = TYPE("anyType", string_problem, NULL),
};

enum xsd_type xsd_type_named(const char *name, size_t length)
{
    for (enum xsd_type type = XSD_STRING; type < XSD_TYPE_COUNT; type++)
        if (types[type].name_length == length && same_bytes(types[type].name, name, length))
            return type;
    return XSD_UNKNOWN;
}

const char *xsd_type_name(enum xsd_type type)
{
    return types[type].name;
}

bool xsd_is_valid(enum xsd_type type, const char *text, size_t length)
{
    return !types[type].problem(type, text, length);
}

const char *xsd_problem(enum xsd_type type, const char *text, size_t length)
{
    const char *problem = types[type].problem(type, text, length);

    if (!problem)
        return NULL;
    text = text_trim(text, &length);
    if (!length)
        return "give a value, or leave it out";
    if (xsd_is_valid(type, text, length))
        return "remove the outer spaces";
    return *problem ? problem : types[type].example;
}

bool xsd_add_value_key(struct buffer *out, enum xsd_type type, const char *text, size_t length)
{
    if (types[type].problem == xsd_number_problem)
        return xsd_is_valid(type, text, length) && xsd_add_number_key(out, type, text, length);
    if (types[type].problem == xsd_calendar_problem)
        return xsd_is_valid(type, text, length) && xsd_add_calendar_key(out, type, text, length);
    if (types[type].problem == xsd_duration_problem)
        return xsd_is_valid(type, text, length) && xsd_add_duration_key(out, text, length);
    if (type == XSD_BOOLEAN && xsd_is_valid(type, text, length)) {
        buffer_add_char(out, *text == 't' || *text == '1' ? '1' : '0');
        return true;
    }
    if (type == XSD_BASE64_BINARY) {
        for (size_t i = 0; i < length; i++)
            if (!is_space(text[i]))
                buffer_add_char(out, text[i]);
        return true;
    }
    if (type != XSD_LANGUAGE && !(type == XSD_HEX_BINARY && xsd_is_valid(type, text, length)))
        return false;
    for (size_t i = 0; i < length; i++)
        buffer_add_char(out, to_lower(text[i]));
    return true;
}

bool is_utc_date_time(const char *text, size_t length)
{
    if (!xsd_is_valid(XSD_DATE_TIME_STAMP, text, length))
        return false;
    const struct cursor offset = {text + length - strlen("00:00"), text + length};

    return text[length - 1] == 'Z' || cursor_rest_is(&offset, "00:00");
}

bool is_duration(const char *text, size_t length)
{
    return xsd_is_valid(XSD_DURATION, text, length);
}
