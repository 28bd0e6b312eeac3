#include "doc/table/cell.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/table/cell_forms.h"

struct column_letters column_letters(size_t column)
{
    struct column_letters letters = {""};
    size_t count = 1;

    for (size_t rest = column; rest >= 26; rest = rest / 26 - 1)
        count++;
    for (size_t rest = column; count; rest = rest / 26 - 1)
        letters.text[--count] = (char)('A' + rest % 26);
    return letters;
}

static bool is_among(const char *text, const char *const *words)
{
    while (*words && !text_equals_ignoring_case(text, *words))
        words++;
    return *words != NULL;
}

/* Yes and no, and what spreadsheets write for a boolean, in the languages of western Europe. */
static const char *add_boolean(const char *text, struct buffer *value)
{
    if (is_among(text, WORDS("true", "yes", "y", "x", "wahr", "ja", "j", "vrai", "oui", "verdadero", "vero",
                             "si", "sí", "sì", "waar")))
        buffer_add_text(value, "true");
    else if (is_among(text,
                      WORDS("false", "no", "n", "falsch", "nein", "faux", "non", "falso", "onwaar", "nee")))
        buffer_add_text(value, "false");
    else if (is_among(text, WORDS("0", "1")))
        buffer_add_text(value, text);
    else
        return "is neither true nor false; write true, false, yes, no, 1 or 0";
    return NULL;
}

/* Spreadsheets put no-break and thin spaces into numbers and times, and some a true minus sign. */
static void add_with_plain_signs(struct buffer *out, const struct cell *cell)
{
    static const struct {
        const char *sign;
        char plain;
    } signs[] = {{"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2212", '-'}, {"\u2019", '\''}};

    for (const char *text = cell->text; *text;) {
        size_t i = (unsigned char)*text < 0x80 ? COUNT_OF(signs) : 0;

        while (i < COUNT_OF(signs) && !text_starts_with(text, signs[i].sign))
            i++;
        buffer_add(out, i < COUNT_OF(signs) ? &signs[i].plain : text, 1);
        text += i < COUNT_OF(signs) ? strlen(signs[i].sign) : 1;
    }
}

static bool is_calendar(enum xsd_type type)
{
    return (type >= XSD_DATE && type <= XSD_G_DAY) || type == XSD_DATE_TIME_STAMP;
}

static const char *add_converted(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
                                 struct buffer *value)
{
    if (type == XSD_BOOLEAN)
        return add_boolean(cell->text, value);
    if (xsd_is_numeric(type))
        return cell_add_number(cell, type, style, value);
    if (is_calendar(type) && cell->kind == CELL_NUMBER && type != XSD_G_YEAR)
        return "is a number; give the cell the format of a date or a time";
    if (is_calendar(type))
        return cell_add_calendar(cell->text, type, style, value);
    cell_add_duration(cell->text, value);
    return NULL;
}

static const char *add_value(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
                             struct buffer *value)
{
    const bool is_converted = type == XSD_BOOLEAN || xsd_is_numeric(type) || is_calendar(type) ||
                              type == XSD_DURATION || type == XSD_DAY_TIME_DURATION;
    size_t length = cell->length;

    if (!is_converted && (type == XSD_STRING || type == XSD_UNKNOWN)) {
        if (cell->kind == CELL_NUMBER && strchr(cell->text, 'e'))
            return cell_add_number(cell, XSD_DECIMAL, style, value);
        buffer_add(value, cell->text, length);
        return NULL;
    }
    if (!is_converted) {
        const char *text =
            xsd_is_valid(type, cell->text, length) ? cell->text : text_trim(cell->text, &length);

        buffer_add(value, text, length);
        return NULL;
    }

    struct buffer plain = {0};

    add_with_plain_signs(&plain, cell);
    length = plain.length;

    const char *start = text_trim(buffer_text(&plain), &length);

    buffer_set_length(&plain, (size_t)(start - buffer_text(&plain)) + length);

    const char *refusal = add_converted(&(struct cell){start, length, cell->kind}, type, style, value);

    buffer_free(&plain);
    return refusal;
}

bool cell_read(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
               struct buffer *value, struct error *error)
{
    const size_t start = value->length;

    if (cell->kind == CELL_FAULT)
        return error_set(error, STATUS_INVALID, "%s", cell->text);
    if (!cell->length)
        return true;

    const char *refusal = add_value(cell, type, style, value);
    const char *problem =
        refusal ? NULL : xsd_problem(type, buffer_text(value) + start, value->length - start);

    if (!refusal && !problem)
        return true;
    buffer_set_length(value, start);
    if (refusal)
        return error_set(error, STATUS_INVALID, "%s %s", quote(cell->text).text, refusal);
    return error_set(error, STATUS_INVALID, "%s is not an xs:%s; %s", quote(cell->text).text,
                     xsd_type_name(type == XSD_UNKNOWN ? XSD_STRING : type), problem);
}
