/* Constraints on the data specification IEC 61360, and on the concept descriptions that use it. */
#include "base/text.h"
#include "check/context.h"
#include "check/remedy.h"
#include "model/lexical.h"

#include <strings.h>

static bool is_one_of(const char *text, const char *const *words)
{
    while (*words && !text_equals(text, *words))
        words++;
    return *words;
}

/* A list that is faulty in itself is reported already, and counts as having it. */
static bool has_english(const struct node *texts)
{
    node_foreach (text, texts) {
        const struct node *language = node_field(text, FIELD_LANGUAGE);

        if (!node_text(language) || is_english_tag(language->text, language->length))
            return true;
        if (strncasecmp(language->text, "en", 2) == 0 && !is_language_tag(language->text, language->length))
            return true;
    }
    return texts && !node_first(texts);
}

static const struct node *concept_of(const struct node *content)
{
    const struct node *embedded = content->parent;
    const struct node *owner = embedded && embedded->parent ? embedded->parent->parent : NULL;

    return node_is_a(owner, CLASS_CONCEPT_DESCRIPTION) ? owner : NULL;
}

/* AASc-3a-002: the preferred name is given in English. */
static void preferred_name_is_english(struct checker *checker, const struct node *content)
{
    const struct node *names = node_field(content, FIELD_PREFERRED_NAME);

    if (!has_english(names))
        report(checker, RULE_AASC_3A_002, names, "preferredName has no text in English; add one in \"en\"");
}

static bool is_known_data_type(const struct node *type)
{
    for (const struct literal *word = type_tables[TYPE_IEC61360_DATA_TYPE].literals; word->versions; word++)
        if (word->versions & V3_X && node_says(type, word->text))
            return true;
    return false;
}

static void report_data_type(struct checker *checker, enum rule rule, const struct node *content,
                             const char *needed)
{
    const struct node *type = node_field(content, FIELD_DATA_TYPE);

    if (!type || is_known_data_type(type))
        report(checker, rule, type ? type : content, "a concept of the category %s needs %s, %s%s",
               node_field_text(concept_of(content), FIELD_CATEGORY), needed, type ? "not " : "and has none",
               type ? type->text : "");
}

/* AASc-3a-004 to AASc-3a-007: the data type suits the concept's category. */
static void data_type_suits_category(struct checker *checker, const struct node *content)
{
    const char *category = node_field_text(concept_of(content), FIELD_CATEGORY);
    const char *type = node_field_text(content, FIELD_DATA_TYPE);
    const bool is_document = is_one_of(type, WORDS("FILE", "BLOB", "HTML"));
    const bool is_identifier = is_one_of(type, WORDS("IRI", "IRDI"));

    if (is_one_of(category, WORDS("PROPERTY", "VALUE")) && (!type || is_document || is_identifier))
        report_data_type(checker, RULE_AASC_3A_004, content,
                         "a dataType for values, such as STRING or REAL_COUNT");
    else if (text_equals(category, "REFERENCE") && !is_identifier && !text_equals(type, "STRING"))
        report_data_type(checker, RULE_AASC_3A_005, content, "the dataType STRING, IRI or IRDI");
    else if (text_equals(category, "DOCUMENT") && !is_document)
        report_data_type(checker, RULE_AASC_3A_006, content, "the dataType FILE, BLOB or HTML");
    else if (text_equals(category, "QUALIFIER_TYPE") && !type)
        report_data_type(checker, RULE_AASC_3A_007, content, "a dataType");
}

/* AASc-3a-008: a concept is defined in English, unless it describes a value. */
static void concept_is_defined_in_english(struct checker *checker, const struct node *content)
{
    const struct node *definition = node_field(content, FIELD_DEFINITION);

    if (concept_of(content) && !has_english(definition) && !node_field(content, FIELD_VALUE))
        report(checker, RULE_AASC_3A_008, definition ? definition : content,
               "the concept has no definition in English; add one in \"en\"");
}

/* AASc-3a-009: a measure or a currency has a unit. */
static void measure_has_unit(struct checker *checker, const struct node *content)
{
    const struct node *type = node_field(content, FIELD_DATA_TYPE);

    if (is_one_of(node_text(type), WORDS("INTEGER_MEASURE", "REAL_MEASURE", "RATIONAL_MEASURE",
                                         "INTEGER_CURRENCY", "REAL_CURRENCY")) &&
        !node_field(content, FIELD_UNIT) && !node_field(content, FIELD_UNIT_ID))
        report(checker, RULE_AASC_3A_009, type, "the dataType %s needs a unit or a unitId; add one",
               type->text);
}

/* AASc-3a-010: a value or a value list. */
static void value_excludes_value_list(struct checker *checker, const struct node *content)
{
    const struct node *value = node_field(content, FIELD_VALUE);

    if (value && !node_says(value, ""))
        report(checker, RULE_AASC_3A_010, value, "there is both the value %s and a valueList; remove %s",
               quoted(value).text, may_be_left_out(value, checker->versions) ? "one" : "the valueList");
}

/* AASc-3a-050: IEC 61360 content refers to its template. */
static void content_refers_to_template(struct checker *checker, const struct node *content)
{
    const struct node *reference = node_field(content->parent, FIELD_DATA_SPECIFICATION);
    const struct node *id = node_field(node_first(node_list(reference, FIELD_KEYS)), FIELD_VALUE);

    if (node_text(id) && id->length &&
        !strcasestr(id->text, "admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360"))
        report(checker, RULE_AASC_3A_050, id,
               "dataSpecification refers to %s, but its content is IEC 61360; refer to "
               "https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3",
               quoted(id).text);
}

static void note_coded_value(struct checker *checker, const struct node *content)
{
    coded_values_define(&checker->coded_values, node_id(concept_of(content)),
                        node_field(content, checker->versions == V1_0 ? FIELD_SHORT_NAME : FIELD_VALUE),
                        node_field(content, FIELD_VALUE_LIST) != NULL);
}

/* AASd-006, AASd-007, AASc-3a-003: decided when all concept descriptions have been read. */
static void note_use_of_coded_value(struct checker *checker, const struct node *object)
{
    coded_values_use(&checker->coded_values, checker->findings, object);
}

const struct constraint concept_constraints[] = {
    {preferred_name_is_english, CLASS_DATA_SPECIFICATION_IEC61360, FIELD_PREFERRED_NAME, .versions = V3_X},
    {data_type_suits_category, CLASS_DATA_SPECIFICATION_IEC61360, .versions = V3_X,
     .misses = FIELD_DATA_TYPE},
    {concept_is_defined_in_english, CLASS_DATA_SPECIFICATION_IEC61360, .versions = V3_X,
     .misses = FIELD_DEFINITION},
    {measure_has_unit, CLASS_DATA_SPECIFICATION_IEC61360, FIELD_DATA_TYPE, V3_X, .misses = FIELD_UNIT_ID},
    {value_excludes_value_list, CLASS_DATA_SPECIFICATION_IEC61360, FIELD_VALUE_LIST, .versions = V3_X},
    {content_refers_to_template, CLASS_DATA_SPECIFICATION_IEC61360, .versions = V3_X},
    {note_coded_value, CLASS_DATA_SPECIFICATION_IEC61360, .versions = ALL_VERSIONS},
    {note_use_of_coded_value, CLASS_PROPERTY, FIELD_VALUE_ID, .versions = ALL_VERSIONS},
    {note_use_of_coded_value, CLASS_QUALIFIER, FIELD_VALUE_ID, .versions = ALL_VERSIONS},
    {note_use_of_coded_value, CLASS_QUALIFIER, FIELD_QUALIFIER_VALUE_ID, .versions = V1_0},
    {note_use_of_coded_value, CLASS_VALUE_REFERENCE_PAIR, FIELD_VALUE_ID, .versions = V3_X},
    {0},
};
