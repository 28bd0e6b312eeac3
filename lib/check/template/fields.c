/* What a template demands of one element: its types, its idShort and its value. */
#include "base/escape.h"
#include "base/text.h"
#include "check/template/conform.h"
#include "check/template/pattern.h"
#include "doc/elements.h"
#include "model/lexical.h"
#include "model/portable.h"

void deviation(struct comparison *comparison, enum rule rule, const struct node *node, const char *format,
               ...)
{
    va_list arguments;
    struct assessment *assessment = &comparison->assessment;

    if (comparison->findings && findings_ignore(comparison->findings, rule))
        return;
    assessment->tally.errors += rule_catalogue[rule].severity == SEVERITY_ERROR;
    assessment->tally.warnings += rule_catalogue[rule].severity == SEVERITY_WARNING;
    assessment->strangers +=
        rule == RULE_TEMPLATE_UNKNOWN || rule == RULE_TEMPLATE_SEMANTIC_ID || rule == RULE_TEMPLATE_TYPE;
    assessment->is_no_instance |= rule == RULE_TEMPLATE_AS_INSTANCE;
    if (!comparison->findings)
        return;
    va_start(arguments, format);
    findings_add_under(comparison->findings, rule, ALL_VERSIONS, node->position, node, format, arguments);
    va_end(arguments);
}

/* Templates write "True" where an xs:boolean is "true" or "1". */
static bool is_same_truth(const char *word, const char *text)
{
    const bool is_true = *text == 't' || *text == '1';

    return text_equals_ignoring_case(word, is_true ? "true" : "false") ||
           text_equals(word, is_true ? "1" : "0");
}

static bool is_same_value(enum xsd_type type, const char *word, const char *text)
{
    int order;

    if (type == XSD_BOOLEAN)
        return is_same_truth(word, text);
    if (xsd_is_numeric(type) && xsd_compare_numbers(word, text, &order))
        return order == 0;
    return text_equals(word, text);
}

static bool is_in_order(const char *low, const char *high, bool strictly)
{
    int order;

    return !low || !high || (xsd_compare_numbers(low, high, &order) && order < (strictly ? 0 : 1));
}

static enum fit allows(const struct allowance *allowance, enum xsd_type type, const struct node *value)
{
    for (const struct word *word = allowance->words; word; word = word->next)
        if (is_same_value(type, word->text, value->text))
            return FIT_YES;
    for (const struct interval *interval = allowance->intervals; interval; interval = interval->next)
        if (is_in_order(interval->low, value->text, interval->without_low) &&
            is_in_order(value->text, interval->high, interval->without_high))
            return FIT_YES;
    return allowance->pattern ? pattern_match(allowance->pattern, value->text, value->length) : FIT_NO;
}

bool allowance_admits(const struct allowance *allowance, enum xsd_type type, const char *text)
{
    const struct node value = {.kind = NODE_STRING, .text = text, .length = (uint32_t)strlen(text)};

    return !allowance->spelling || allows(allowance, type, &value) == FIT_YES;
}

/* The JSON of 1.0 also takes numbers and booleans. */
static bool has_text(const struct node *value)
{
    return node_text(value) || ((node_is(value, NODE_NUMBER) || node_is(value, NODE_BOOLEAN)) && value->row &&
                                value->row->type == TYPE_ANY_SCALAR);
}

static void compare_text(struct comparison *comparison, enum rule rule, const struct allowance *allowance,
                         enum xsd_type type, const struct node *value)
{
    const enum fit fit = allowance->spelling && has_text(value) ? allows(allowance, type, value) : FIT_YES;

    if (fit == FIT_TOO_COSTLY)
        deviation(comparison, RULE_TEMPLATE_PATTERN, value,
                  "%s was not checked, since matching it against %s would cost too much",
                  quote(value->text).text, quote(allowance->spelling).text);
    else if (fit == FIT_NO)
        deviation(comparison, rule, value, "%s%s is not among what the template %s: %s",
                  rule == RULE_TEMPLATE_ID_SHORT ? "the idShort " : "", quote(value->text).text,
                  rule == RULE_TEMPLATE_CHOICE ? "offers" : "allows", quote(allowance->spelling).text);
}

/* Where the template prescribes values, or there are only two, having its own is no sign of a copy. */
static void count_example(struct comparison *comparison, const struct template_element *element,
                          enum xsd_type type, const struct node *value)
{
    if (element->values.spelling || element->choices.spelling || type == XSD_BOOLEAN)
        return;
    comparison->values++;
    if (!words_have(element->examples, value->text))
        return;
    comparison->example_values++;
    for (size_t i = 0; i < TELLING_EXAMPLES && !text_equals(comparison->examples[i], value->text); i++) {
        if (!comparison->examples[i]) {
            comparison->examples[i] = value->text;
            return;
        }
    }
}

/* Returns whether there is a value. */
static bool compare_value(struct comparison *comparison, const struct template_element *element,
                          enum xsd_type type, const struct node *value)
{
    if (!value || !value->length ||
        (value->kind == NODE_NULL && value->row && value->row->type == TYPE_ANY_SCALAR))
        return false;
    /* A value that is not of its own type is reported already. */
    if (!has_text(value) || !xsd_is_valid(type, value->text, value->length))
        return true;
    count_example(comparison, element, type, value);
    compare_text(comparison, RULE_TEMPLATE_VALUE, &element->values, type, value);
    compare_text(comparison, RULE_TEMPLATE_RANGE, &element->range, type, value);
    if (!element->values.spelling)
        compare_text(comparison, RULE_TEMPLATE_CHOICE, &element->choices, type, value);
    return true;
}

/* The guideline also allows the codes of ISO 639-2, which BCP 47 replaces by those of ISO 639-1. */
const char *two_letter_code(const char *code)
{
    static const char codes[][2][4] = {
        {"ara", "ar"}, {"bul", "bg"}, {"ces", "cs"}, {"chi", "zh"}, {"cze", "cs"}, {"dan", "da"},
        {"deu", "de"}, {"dut", "nl"}, {"ell", "el"}, {"eng", "en"}, {"est", "et"}, {"fin", "fi"},
        {"fra", "fr"}, {"fre", "fr"}, {"ger", "de"}, {"gle", "ga"}, {"gre", "el"}, {"hin", "hi"},
        {"hrv", "hr"}, {"hun", "hu"}, {"ita", "it"}, {"jpn", "ja"}, {"kor", "ko"}, {"lav", "lv"},
        {"lit", "lt"}, {"mlt", "mt"}, {"nld", "nl"}, {"nor", "no"}, {"pol", "pl"}, {"por", "pt"},
        {"ron", "ro"}, {"rum", "ro"}, {"rus", "ru"}, {"slk", "sk"}, {"slo", "sk"}, {"slv", "sl"},
        {"spa", "es"}, {"swe", "sv"}, {"tur", "tr"}, {"ukr", "uk"}, {"zho", "zh"},
    };

    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (text_equals_ignoring_case(codes[i][0], code))
            return codes[i][1];
    return code;
}

static bool has_language(const struct node *texts, const char *code)
{
    node_foreach (text, texts) {
        const char *tag = node_field_text(text, FIELD_LANGUAGE);

        if (tag && (language_matches(code, tag) || language_matches(two_letter_code(code), tag)))
            return true;
    }
    return false;
}

static bool compare_translations(struct comparison *comparison, const struct template_element *element,
                                 const struct node *node)
{
    const struct node *texts = node_list(node, FIELD_VALUE);

    node_foreach (text, texts)
        compare_value(comparison, element, XSD_UNKNOWN, node_field(text, FIELD_TEXT));
    for (const struct word *code = element->languages; code && !comparison->is_template; code = code->next)
        if (!has_language(texts, code->text))
            deviation(comparison, RULE_TEMPLATE_LANGUAGE, texts ? texts : node,
                      "the template needs a text in the language %s; add one", quote(code->text).text);
    return node_field(node, FIELD_VALUE) || element->languages;
}

/* Returns false where the element could have a value and has none. */
static bool compare_values(struct comparison *comparison, const struct template_element *element,
                           const struct node *node)
{
    const enum xsd_type type = value_type_of(node);

    switch (node->class) {
    case CLASS_PROPERTY:
    case CLASS_FILE:
        return compare_value(comparison, element, type, node_field(node, FIELD_VALUE));
    case CLASS_RANGE: {
        const bool has_min = compare_value(comparison, element, type, node_field(node, FIELD_MIN));

        return compare_value(comparison, element, type, node_field(node, FIELD_MAX)) || has_min;
    }
    case CLASS_MULTI_LANGUAGE_PROPERTY:
        return compare_translations(comparison, element, node);
    case CLASS_BLOB:
    case CLASS_REFERENCE_ELEMENT:
        return node_field(node, FIELD_VALUE) != NULL;
    default:
        return true;
    }
}

/* Returns false after a finding, which the children of a list would only repeat. */
static bool compare_types(struct comparison *comparison, const struct template_element *element,
                          const struct node *node)
{
    const struct node *item_class = node_field(node, FIELD_TYPE_VALUE_LIST_ELEMENT);
    const enum xsd_type value_type = value_type_of(node);

    if (node_text(item_class) && item_class->code != CLASS_NONE && element->item_class != CLASS_NONE &&
        !class_is_a((enum model_class)item_class->code, element->item_class) &&
        !class_is_a(element->item_class, (enum model_class)item_class->code)) {
        deviation(comparison, RULE_TEMPLATE_TYPE, item_class, "the template has a list of %s here, not of %s",
                  class_name(element->item_class), class_name((enum model_class)item_class->code));
        return false;
    }
    if (element->takes_any_value_type || value_type == XSD_UNKNOWN || element->value_type == XSD_UNKNOWN ||
        value_type == element->value_type || value_type == portable_value_type(element->value_type))
        return true;

    const struct node *name = value_type_name_of(node);

    deviation(comparison, RULE_TEMPLATE_VALUE_TYPE, name, "the template has xs:%s here, not %s",
              xsd_type_name(element->value_type), quote(name->text).text);
    return false;
}

bool compare_own_fields(struct comparison *comparison, const struct template_element *element,
                        const struct node *node)
{
    if (!node_is_a(node, element->class)) {
        if (!(node->flags & NODE_GUESSED) && !element->arbitrary)
            deviation(comparison, RULE_TEMPLATE_TYPE, node, "the template has a %s here, not a %s",
                      class_name(element->class), class_name((enum model_class)node->class));
        return false;
    }
    compare_text(comparison, RULE_TEMPLATE_ID_SHORT, &element->names, XSD_STRING,
                 node_field(node, FIELD_ID_SHORT));
    if (!compare_values(comparison, element, node) && element->least && !element->arbitrary &&
        !element->needs_no_value && !comparison->is_template && !node_field(node, FIELD_VALUE_ID))
        deviation(comparison, RULE_TEMPLATE_EMPTY, node,
                  "the template needs this element, but it has no value");
    return compare_types(comparison, element, node);
}
