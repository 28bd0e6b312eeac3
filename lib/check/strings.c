/* The length, the form and the words that the tables allow in a string. */
#include "base/text.h"
#include "base/utf8.h"
#include "check/context.h"
#include "check/remedy.h"
#include "model/lexical.h"

static const struct {
    enum rule rule;
    const char *complaint;
} form_findings[] = {
    [FORM_ID_SHORT] = {RULE_AASD_002,
                       "may have only letters, digits and underscores, and must start with a letter"},
    [FORM_ID_SHORT_WITH_HYPHEN] = {RULE_AASD_002,
                                   "may have only letters, digits, underscores and inner hyphens, must start "
                                   "with a letter, and needs two characters or more"},
    [FORM_NUMBER] = {RULE_VERSION_NUMBER, "is not a whole number without leading zeros"},
    [FORM_LANGUAGE_TAG] = {RULE_LANGUAGE_TAG, "is not a language tag; write it like \"de\" or \"en-GB\""},
    [FORM_MEDIA_TYPE] = {RULE_MEDIA_TYPE, "is not a media type; write it like \"application/pdf\""},
    [FORM_URI_REFERENCE] = {RULE_URI, "is not a URI reference; use forward slashes, and percent-encode "
                                      "spaces, letters beyond ASCII and punctuation such as [ and |"},
    [FORM_BASE64] = {RULE_BASE64,
                     "is not base64; use A-Z, a-z, 0-9, + and /, pad with =, and leave out white space"},
    [FORM_UTC_DATE_TIME] = {RULE_TIME_FORM,
                            "is not a date and time in UTC; write it like \"2024-12-31T23:59:00Z\""},
    [FORM_DURATION] = {RULE_TIME_FORM, "is not a duration; write it like \"PT30S\""},
};

RARELY static void report_empty(struct checker *checker, const struct node *string, version_set versions)
{
    report_under(checker, RULE_EMPTY_STRING, versions, string, "%s is empty; fill it%s", where(string).text,
                 may_be_left_out(string, versions) ? " or leave it out" : "");
}

static void check_facet(struct checker *checker, const struct node *string, const struct facet *facet,
                        const char *text, size_t length)
{
    if (!length) {
        if (facet->filled)
            report_empty(checker, string, facet->versions);
        return;
    }
    if (facet->form != FORM_ANY && !text_has_form(facet->form, text, length))
        report_under(checker, form_findings[facet->form].rule, facet->versions, string, "%s %s %s",
                     where(string).text, quote_bytes(text, length).text,
                     form_findings[facet->form].complaint);
    if (facet->longest && length > facet->longest && utf8_count(text, length) > facet->longest)
        report_under(checker, RULE_TOO_LONG, facet->versions, string,
                     "%s %s has %zu characters; the limit is %u", where(string).text,
                     quote_bytes(text, length).text, utf8_count(text, length), (unsigned)facet->longest);
}

RARELY static void check_facets(struct checker *checker, const struct node *string,
                                const struct field_row *row)
{
    const struct check_options *options = &checker->options;
    const char *replaced = row->type == TYPE_PATH && options->replace_path
                               ? options->replace_path(options->context, string)
                               : NULL;
    const char *text = replaced ? replaced : string->text;
    const size_t length = replaced ? strlen(replaced) : string->length;

    if (!(string->flags & NODE_PLAIN) && !is_xml_text(text, length)) {
        report(checker, RULE_AASD_130, string, "%s %s has a character that XML cannot carry; remove it",
               where(string).text, quoted(string).text);
        return;
    }
    for (const struct facet *facet = type_tables[row->type].facets; facet && facet->versions; facet++)
        if (facet->versions & checker->versions)
            check_facet(checker, string, facet, text, length);
}

/* Most strings pass this, and need no closer look. */
static inline bool plainly_fits(const struct checker *checker, const struct node *string,
                                enum field_type type)
{
    const uint32_t length = string->length;

    if (!length || type == TYPE_PATH || (!(string->flags & NODE_PLAIN) && !is_xml_text(string->text, length)))
        return false;
    for (const struct facet *facet = type_tables[type].facets; facet && facet->versions; facet++)
        if (facet->versions & checker->versions &&
            ((facet->longest && length > facet->longest) ||
             (facet->form != FORM_ANY && !text_has_form(facet->form, string->text, length))))
            return false;
    return true;
}

/* The words that a field allows, to list them or to suggest one. */
struct vocabulary {
    struct arena arena;
    struct suggestion suggestion;
    struct buffer list;
    size_t count;
};

static void offer(struct vocabulary *vocabulary, const char *word)
{
    suggestion_offer(&vocabulary->suggestion, word);
    buffer_printf(&vocabulary->list, "%s%s", vocabulary->count++ ? ", " : "", word);
}

static version_set class_word_versions(enum field_type type, enum model_class class)
{
    return type == TYPE_KEY_TYPE ? key_type_versions(class) : element_type_versions(class);
}

static void offer_value_types(struct vocabulary *vocabulary, const struct node *string, version_set versions)
{
    const char *prefix = versions & V3_X ? "xs:" : "";

    if (*prefix && !strchr(string->text, ':'))
        vocabulary->suggestion.word = arena_printf(&vocabulary->arena, "%s%.40s", prefix, string->text);
    for (enum xsd_type type = XSD_STRING; type < XSD_TYPE_COUNT; type++) {
        const char *word = arena_printf(&vocabulary->arena, "%s%s", prefix, xsd_type_name(type));

        if (value_type_versions(type, word) & versions)
            offer(vocabulary, word);
    }
}

static void offer_words(struct vocabulary *vocabulary, const struct node *string, version_set versions)
{
    const enum field_type type = string->row->type;

    if (type == TYPE_VALUE_TYPE)
        offer_value_types(vocabulary, string, versions);
    for (enum model_class class = CLASS_NONE;
         class < CLASS_COUNT && (type == TYPE_KEY_TYPE || type == TYPE_ELEMENT_TYPE); class ++)
        if (class_word_versions(type, class) & versions &&
            (!(versions & V3_X) || class_suits_place(string, class)))
            offer(vocabulary, class_name(class));
    for (const struct literal *literal = type_tables[type].literals; literal && literal->versions; literal++)
        if (literal->versions & versions)
            offer(vocabulary, literal->text);
}

RARELY static void report_word(struct checker *checker, const struct node *string, enum version version,
                               version_set allowed_in)
{
    enum { LONGEST_LIST = 6 };
    struct vocabulary vocabulary = {.suggestion = {.word = string->text}};
    struct buffer remedy = {0};

    offer_words(&vocabulary, string, version);
    if (allowed_in & RELEASED_VERSIONS && string->row->type != TYPE_VALUE_TYPE)
        buffer_printf(&remedy, "exists only in metamodel %s",
                      version_names(allowed_in & RELEASED_VERSIONS).text);
    else
        buffer_add_text(&remedy, "is not allowed");
    if (vocabulary.suggestion.best)
        buffer_printf(&remedy, "; did you mean \"%s\"?", vocabulary.suggestion.best);
    else if (vocabulary.count <= LONGEST_LIST)
        buffer_printf(&remedy, "; choose from %s", buffer_text(&vocabulary.list));
    else
        buffer_printf(&remedy, "; choose from %zu words such as %.*s", vocabulary.count,
                      (int)strcspn(vocabulary.list.data, ","), vocabulary.list.data);
    report_under(checker, RULE_ENUMERATION, version, string, "%s %s %s", where(string).text,
                 quoted(string).text, remedy.data);
    buffer_free(&remedy);
    buffer_free(&vocabulary.list);
    arena_free(&vocabulary.arena);
}

static version_set word_versions(const struct node *string, enum field_type type)
{
    if (type == TYPE_VALUE_TYPE)
        return value_type_versions((enum xsd_type)string->code, string->text);
    if (type == TYPE_KEY_TYPE || type == TYPE_ELEMENT_TYPE)
        return class_word_versions(type, (enum model_class)string->code);
    for (const struct literal *literal = type_tables[type].literals; literal && literal->versions; literal++)
        if (literal->text[0] == string->text[0] && node_says(string, literal->text))
            return literal->versions;
    return 0;
}

void check_string(struct checker *checker, const struct node *string, const struct field_row *row)
{
    if (row->type < TYPE_MODEL_TYPE) {
        if (!plainly_fits(checker, string, row->type))
            check_facets(checker, string, row);
    } else if (row->type != TYPE_MODEL_TYPE) {
        const version_set allowed_in = word_versions(string, row->type);

        for (version_set wrong = checker->versions & ~allowed_in; wrong; wrong &= wrong - 1)
            report_word(checker, string, oldest_version(wrong), allowed_in);
    }
}
