#include "jobs/fill/made_up.h"

#include "base/buffer.h"
#include "check/template/conform.h"

#include <stdlib.h>

static const char *usual_value(const struct template_element *element)
{
    static const char *const by_type[XSD_TYPE_COUNT] = {
        [XSD_BOOLEAN] = "true",
        [XSD_ANY_URI] = "https://example.com/made-up",
        [XSD_BASE64_BINARY] = "bWFkZSB1cA==",
        [XSD_HEX_BINARY] = "CAFE",
        [XSD_DOUBLE] = "7.25",
        [XSD_FLOAT] = "7.25",
        [XSD_DECIMAL] = "7.25",
        [XSD_NEGATIVE_INTEGER] = "-17",
        [XSD_NON_POSITIVE_INTEGER] = "-17",
        [XSD_DATE] = "2031-03-17",
        [XSD_DATE_TIME] = "2031-03-17T14:30:00Z",
        [XSD_TIME] = "14:30:00",
        [XSD_G_YEAR] = "2031",
        [XSD_G_YEAR_MONTH] = "2031-03",
        [XSD_G_MONTH] = "--03",
        [XSD_G_MONTH_DAY] = "--03-17",
        [XSD_G_DAY] = "---17",
        [XSD_DURATION] = "P17D",
    };

    if (element->class == CLASS_FILE)
        return "https://example.com/made-up.pdf";
    return by_type[element->value_type]          ? by_type[element->value_type]
           : xsd_is_numeric(element->value_type) ? "17"
                                                 : "made-up";
}

/* Takes one character, class or group off a regular expression, and adds a text that it matches. */
static void add_atom(struct buffer *out, const char **expression, unsigned depth);

static unsigned take_repetitions(const char **expression)
{
    enum { MOST = 200 };
    const char *rest = *expression;

    if (*rest == '{' && strchr(rest, '}')) {
        const unsigned long least = strtoul(rest + 1, NULL, 10);

        *expression = strchr(rest, '}') + 1;
        return least < MOST ? (unsigned)least : MOST;
    }
    *expression += *rest && strchr("?*+", *rest);
    return *rest != '?';
}

/* Of the first alternative. It stops at the end of its group. */
static void add_sequence(struct buffer *out, const char **expression, unsigned depth)
{
    enum { LONGEST = 4000 };
    size_t kept = SIZE_MAX;

    while (**expression && **expression != ')') {
        const size_t start = out->length;

        if (**expression == '|' && kept == SIZE_MAX)
            kept = start;
        add_atom(out, expression, depth);

        const size_t length = out->length - start;
        const unsigned count = take_repetitions(expression);

        for (unsigned i = 1; i < count && out->length < LONGEST; i++) {
            buffer_reserve(out, length);
            buffer_add(out, out->data + start, length);
        }
        if (!count)
            buffer_set_length(out, start);
    }
    if (kept != SIZE_MAX)
        buffer_set_length(out, kept);
}

static char escaped(char letter)
{
    const char *class = strchr("dwsSD", letter);

    return (char)(class ? "1a aa"[strcspn("dwsSD", (char[]){letter, '\0'})] : letter);
}

static void add_atom(struct buffer *out, const char **expression, unsigned depth)
{
    enum { DEEPEST = 20 };
    const char *rest = *expression;
    const char sign = *rest++;

    if (sign == '(' && depth < DEEPEST) {
        rest += text_starts_with(rest, "?:") ? 2 : 0;
        add_sequence(out, &rest, depth + 1);
        rest += *rest == ')';
    } else if (sign == '[' && strchr(rest, ']')) {
        buffer_add_char(out, (char)(*rest == '^' ? 'x' : *rest == '\\' ? escaped(rest[1]) : *rest));
        rest = strchr(rest, ']') + 1;
    } else if (sign == '\\' && *rest) {
        buffer_add_char(out, escaped(*rest++));
    } else if (sign != '^' && sign != '$') {
        buffer_add_char(out, (char)(sign == '.' ? 'x' : sign));
    }
    *expression = rest;
}

/* A guess, which the caller checks. */
static const char *text_for_pattern(struct arena *arena, const char *expression)
{
    struct buffer text = {0};

    add_sequence(&text, &expression, 0);

    const char *kept = arena_keep(arena, buffer_text(&text));

    buffer_free(&text);
    return kept;
}

static bool suits(const struct template_element *element, const char *text)
{
    return text && *text && xsd_is_valid(element->value_type, text, strlen(text)) &&
           allowance_admits(&element->values, element->value_type, text) &&
           allowance_admits(&element->range, element->value_type, text);
}

static const char *first_that_suits(const struct template_element *element, const struct word *words)
{
    const char *found = NULL;

    /* The words are in reverse order. */
    for (; words; words = words->next) {
        const char *text = element->value_type != XSD_BOOLEAN                     ? words->text
                           : to_lower(*words->text) == 't' || *words->text == '1' ? "true"
                                                                                  : "false";

        if (suits(element, text))
            found = text;
    }
    return found;
}

static const char *within_range(struct arena *arena, const struct template_element *element)
{
    for (const struct interval *interval = element->range.intervals; interval; interval = interval->next) {
        const double low = interval->low ? strtod(interval->low, NULL) : 0;
        const double high = interval->high ? strtod(interval->high, NULL) : 0;
        const char *const trials[] = {interval->low, interval->high, arena_printf(arena, "%.0f", low + 1),
                                      arena_printf(arena, "%.0f", high - 1),
                                      arena_printf(arena, "%.9g", (low + high) / 2)};

        for (size_t i = 0; i < COUNT_OF(trials); i++)
            if (suits(element, trials[i]))
                return trials[i];
    }
    return NULL;
}

const char *made_up_value(struct arena *arena, const struct template_element *element)
{
    const char *const trials[] = {
        first_that_suits(element, element->choices.words),
        usual_value(element),
        within_range(arena, element),
        element->values.pattern ? text_for_pattern(arena, element->values.spelling) : NULL,
        first_that_suits(element, element->values.words),
        first_that_suits(element, element->examples),
    };

    for (size_t i = 0; i < COUNT_OF(trials); i++)
        if (suits(element, trials[i]))
            return trials[i];
    return NULL;
}

const char *made_up_name(struct arena *arena, const struct template_element *element, const char *wanted)
{
    return allowance_admits(&element->names, XSD_STRING, wanted)
               ? wanted
               : text_for_pattern(arena, element->names.spelling);
}
