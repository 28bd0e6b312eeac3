/* Reads the qualifiers that constrain instances, in the spellings that published templates use. */
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/template/pattern.h"
#include "check/template/store.h"
#include "doc/elements.h"
#include "doc/path.h"

#include <stdlib.h>
#include <strings.h>

/* The qualifier at hand. */
struct reading {
    struct compiler *compiler;
    struct arena *arena;
    struct template_element *element;
    const struct node *qualifier;
    const char *default_value;
    struct buffer expressions; /* of all AllowedValue qualifiers, as alternatives */
    struct buffer value_spellings;
};

static void pass_over(const struct reading *reading, const char *kind, const char *value, const char *why)
{
    struct buffer path = {0};

    path_add_id_shorts(&path, reading->qualifier);

    char *complaint = xasprintf("%s: %s: the %s %s is not checked: %s", reading->compiler->path,
                                buffer_text(&path), kind, quote(value).text, why);

    string_list_add(&reading->compiler->template->complaints, complaint);
    free(complaint);
    buffer_free(&path);
}

static void split(const struct word **words, struct arena *arena, const char *text, const char *separators)
{
    while (*text) {
        const size_t span = strcspn(text, separators);
        size_t length = span;
        const char *word = text_trim(text, &length);

        if (length)
            words_add(words, arena, word, length);
        text += span + (text[span] != '\0');
    }
}

/* Takes "Many", "*", "Three" or "3" off the front. */
static bool take_count(const char **text, uint32_t *count)
{
    static const char *const numbers[] = {"zero", "one",   "two",   "three", "four", "five",
                                          "six",  "seven", "eight", "nine",  "ten"};
    size_t length = strspn(*text, "0123456789");

    *count = length && length < 10 ? (uint32_t)strtoul(*text, NULL, 10) : UNBOUNDED;
    for (uint32_t i = 0; !length && i < COUNT_OF(numbers); i++) {
        if (text_starts_with(*text, numbers[i])) {
            length = strlen(numbers[i]);
            *count = i;
        }
    }
    if (!length)
        length = text_starts_with(*text, "many") ? 4 : **text == '*' || **text == 'n';
    *text += length;
    return length != 0;
}

/* "OneToMany", "Three", "0..1" or "[1..*]". */
static bool parse_cardinality(const char *text, uint32_t *least, uint32_t *most)
{
    if (!take_count(&text, least))
        return false;
    *most = *least;
    if (!*text) {
        *least = *least == UNBOUNDED ? 0 : *least;
        return true;
    }

    const size_t link = text_starts_with(text, "to") ? 2 : strspn(text, ".-,");

    text += link;
    return link && take_count(&text, most) && !*text && *least <= *most && *least != UNBOUNDED;
}

static void read_cardinality(struct reading *reading, const char *value)
{
    static const char *const usual[] = {"one", "zerotoone", "zerotomany", "onetomany"};
    struct template_element *element = reading->element;
    struct buffer *plain = &reading->compiler->scratch;

    buffer_clear(plain);
    for (const char *rest = value; *rest; rest++)
        if (!is_space(*rest) && !strchr("[]_", *rest))
            buffer_add_char(plain, to_lower(*rest));
    element->is_cardinality_guessed = false;
    if (text_equals(buffer_text(plain), "optional")) {
        element->least = 0;
        return;
    }
    if (parse_cardinality(buffer_text(plain), &element->least, &element->most))
        return;

    struct suggestion meant = {.word = buffer_text(plain)};

    for (size_t i = 0; i < COUNT_OF(usual); i++)
        suggestion_offer(&meant, usual[i]);
    if (meant.best && meant.distance == 1 && parse_cardinality(meant.best, &element->least, &element->most))
        return;
    element->least = 0;
    element->most = UNBOUNDED;
    pass_over(reading, "cardinality", value, "write One, ZeroToOne, ZeroToMany or OneToMany");
}

static void read_either_or(struct reading *reading, const char *value)
{
    reading->element->either_or = value;
}

static void read_default(struct reading *reading, const char *value)
{
    reading->default_value = value;
}

static void read_example(struct reading *reading, const char *value)
{
    words_add(&reading->element->examples, reading->arena, value, strlen(value));
}

static void read_languages(struct reading *reading, const char *value)
{
    split(&reading->element->languages, reading->arena, value, "|,; ");
}

static void read_choices(struct reading *reading, const char *value)
{
    reading->element->choices.spelling = value;
    split(&reading->element->choices.words, reading->arena, value, ";");
}

static void add_alternative(struct buffer *out, const char *before, const char *text, const char *after)
{
    buffer_printf(out, "%s%s%s%s", out->length ? "|" : "", before, text, after);
}

/* By the guideline this is a regular expression, but templates write "low;medium;high" or one word each. */
static void read_allowed_value(struct reading *reading, const char *value)
{
    struct pattern *trial = NULL;
    struct error error;
    const bool is_expression = strpbrk(value, "\\^$.[|()?*+{") != NULL;

    if (is_expression && pattern_compile(&trial, value, &error)) {
        add_alternative(&reading->expressions, "(?:", value, ")");
    } else if (is_expression && !strchr(value, ';')) {
        pass_over(reading, "AllowedValue", value, error.message);
        return;
    }
    patterns_free(trial);
    split(&reading->element->values.words, reading->arena, value, ";");
    add_alternative(&reading->value_spellings, "", value, "");
}

static void finish_allowed_values(struct reading *reading)
{
    struct allowance *values = &reading->element->values;
    const struct buffer *spellings = &reading->value_spellings;
    struct error error;

    if (reading->expressions.length) {
        values->pattern =
            pattern_compile(&reading->compiler->set->patterns, reading->expressions.data, &error);
        if (!values->pattern) {
            pass_over(reading, "AllowedValue", spellings->data, error.message);
            return;
        }
    }
    if (spellings->length)
        values->spelling = arena_copy(reading->arena, spellings->data, spellings->length);
}

/* Templates write "Time[\d{2,3}]" for a name with an optional number. As an expression it means otherwise. */
static const char *mend_optional_number(struct buffer *out, const char *expression)
{
    const char *start = strstr(expression, "[\\d{");
    const char *end = start ? start + 4 + strspn(start + 4, "0123456789,") : NULL;

    if (!end || !text_starts_with(end, "}]"))
        return expression;
    buffer_clear(out);
    buffer_add(out, expression, (size_t)(start - expression));
    buffer_add_text(out, "(?:");
    buffer_add(out, start + 1, (size_t)(end - start));
    buffer_printf(out, ")?%s", end + 2);
    return out->data;
}

static void read_allowed_id_short(struct reading *reading, const char *value)
{
    struct allowance *names = &reading->element->names;
    struct error error;

    names->pattern = pattern_compile(&reading->compiler->set->patterns,
                                     mend_optional_number(&reading->compiler->scratch, value), &error);
    names->spelling = names->pattern ? value : NULL;
    if (!names->pattern)
        pass_over(reading, "AllowedIdShort", value, error.message);
    words_add(&names->words, reading->arena, reading->element->name, strlen(reading->element->name));
}

static bool parse_bound(struct arena *arena, const char *start, const char *end, const char **bound)
{
    size_t length = (size_t)(end - start);
    int order;

    start = text_trim(start, &length);
    *bound = length && *start != '*' ? arena_copy(arena, start, length) : NULL;
    return !*bound || xsd_compare_numbers(*bound, *bound, &order);
}

/* "[0,100]", "(0,1]", "]0,1[", "[1,*)", "0..9" or "7". */
static bool parse_interval(struct arena *arena, const char *text, struct interval *interval)
{
    const char *end = text + strlen(text);

    if (strchr("[](", *text) && end - text > 2 && strchr("[])", end[-1])) {
        interval->without_low = *text++ != '[';
        interval->without_high = *--end != ']';
    }

    const char *dots = strstr(text, "..");
    const char *middle = dots ? dots : strchr(text, ',');
    const char *second = !middle ? text : middle + (dots ? 2 : 1);

    return parse_bound(arena, text, middle ? middle : end, &interval->low) &&
           parse_bound(arena, second, end, &interval->high);
}

static void read_allowed_range(struct reading *reading, const char *value)
{
    struct allowance range = reading->element->range;
    const struct word *pieces = NULL;

    split(&pieces, reading->arena, value, "|");
    for (; pieces; pieces = pieces->next) {
        if (text_equals(pieces->text, "*")) {
            words_add(&range.words, reading->arena, "*", 1);
            continue;
        }

        struct interval *interval = arena_allocate(reading->arena, sizeof *interval);

        *interval = (struct interval){.next = range.intervals};
        if (!parse_interval(reading->arena, pieces->text, interval)) {
            pass_over(reading, "AllowedRange", value, "write it like [0,100] or (0,1]|[5,*)");
            return;
        }
        range.intervals = interval;
    }
    range.spelling = range.intervals ? value : NULL;
    reading->element->range = range;
}

static const struct kind {
    const char *name;
    void (*read)(struct reading *reading, const char *value);
} kinds[] = {
    {"Cardinality", read_cardinality},    {"Multiplicity", read_cardinality},
    {"EitherOr", read_either_or},         {"AllowedValue", read_allowed_value},
    {"AllowedRange", read_allowed_range}, {"AllowedIdShort", read_allowed_id_short},
    {"RequiredLang", read_languages},     {"FormChoices", read_choices},
    {"DefaultValue", read_default},       {"ExampleValue", read_example},
};

/* A number or a path may follow, since the types of one element's qualifiers must differ. */
static const struct kind *kind_named(const char *name)
{
    if (!name)
        return NULL;
    name += strspn(name, " ");
    while (strncasecmp(name, "SMT/", 4) == 0)
        name += 4;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const size_t length = strlen(kinds[i].name);

        if (strncasecmp(name, kinds[i].name, length) == 0 && !is_letter(name[length]))
            return &kinds[i];
    }
    return NULL;
}

/* The older versions have other names for some fields. */
static const struct node *either_field(const struct node *object, enum field field, enum field older)
{
    const struct node *member = node_field(object, field);

    return member ? member : node_field(object, older);
}

/* The type comes first: editors give EitherOr the semantic id of Cardinality. */
static const struct kind *kind_of(const struct node *qualifier)
{
    static const char prefix[] = "https://admin-shell.io/SubmodelTemplates/";
    const char *type = node_text(either_field(qualifier, FIELD_TYPE, FIELD_QUALIFIER_TYPE));
    const struct kind *kind = kind_named(type);
    const char *id = reference_first_value(node_field(qualifier, FIELD_SEMANTIC_ID));

    if (kind || !id || !text_starts_with(id, prefix) || (type && text_starts_with(type, "SMT/")))
        return kind;
    return kind_named(id + strlen(prefix));
}

void read_qualifiers(struct compiler *compiler, struct template_element *element, const struct node *node)
{
    struct reading reading = {.compiler = compiler, .arena = &compiler->set->arena, .element = element};

    node_foreach (qualifier, either_field(node, FIELD_QUALIFIERS, FIELD_CONSTRAINTS)) {
        const struct kind *kind = kind_of(qualifier);
        const struct node *value = either_field(qualifier, FIELD_VALUE, FIELD_QUALIFIER_VALUE);

        if (!kind || !value || value->kind <= NODE_ARRAY || value->kind == NODE_NULL)
            continue;

        size_t length = strlen(value->text);
        const char *text = text_trim(value->text, &length);

        reading.qualifier = qualifier;
        if (length)
            kind->read(&reading, arena_copy(reading.arena, text, length));
    }
    finish_allowed_values(&reading);
    /* In a range, a lone "*" admits the default value. */
    if (element->range.words && reading.default_value)
        words_add(&element->range.words, reading.arena, reading.default_value, strlen(reading.default_value));
    buffer_free(&reading.expressions);
    buffer_free(&reading.value_spellings);
}
