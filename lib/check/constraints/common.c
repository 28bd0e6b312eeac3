/* Constraints on what many classes share: names, texts, qualifiers, extensions and asset ids. */
#include "base/text.h"
#include "check/context.h"
#include "check/name_set.h"

#include <inttypes.h>

static void report_repeats(struct checker *checker, enum rule rule, const struct node *list, enum field field,
                           const char *remedy)
{
    struct name_set names;

    if (!list || list->length < 2)
        return;
    name_set_start(&names, list->length);
    node_foreach (item, list) {
        const struct node *name = node_field(item, field);
        const struct node *earlier = name_set_add(&names, name);

        if (earlier)
            report(checker, rule, name, "%s %s repeats that of item %" PRIu32 "; %s", where(name).text,
                   quoted(name).text, earlier->parent->index, remedy);
    }
    name_set_free(&names);
}

static void languages_differ(struct checker *checker, const struct node *texts)
{
    if (node_is(texts, NODE_ARRAY) && node_is_a(texts->first, CLASS_ABSTRACT_LANG_STRING))
        report_repeats(checker, RULE_REPEATED_LANGUAGE, texts, FIELD_LANGUAGE, "join the two texts");
}

static void descriptions_differ(struct checker *checker, const struct node *referable)
{
    languages_differ(checker, node_field(referable, FIELD_DESCRIPTION));
}

static void display_names_differ(struct checker *checker, const struct node *referable)
{
    languages_differ(checker, node_field(referable, FIELD_DISPLAY_NAME));
}

static void translations_differ(struct checker *checker, const struct node *property)
{
    languages_differ(checker, node_field(property, FIELD_VALUE));
}

static void all_languages_differ(struct checker *checker, const struct node *content)
{
    node_foreach (member, content)
        languages_differ(checker, member);
}

/* AASd-005: a revision needs a version. */
static void revision_needs_version(struct checker *checker, const struct node *information)
{
    const struct node *revision = node_field(information, FIELD_REVISION);

    if (!node_field(information, FIELD_VERSION))
        report(checker, RULE_AASD_005, revision, "revision %s has no version; add one",
               quoted(revision).text);
}

/* AASd-021: one qualifier of each type. */
static void qualifier_types_differ(struct checker *checker, const struct node *qualifiable)
{
    report_repeats(checker, RULE_AASD_021, node_list(qualifiable, FIELD_QUALIFIERS), FIELD_TYPE,
                   "keep one qualifier of each type");
}

/* AASd-077: one extension of each name. */
static void extension_names_differ(struct checker *checker, const struct node *object)
{
    report_repeats(checker, RULE_AASD_077, node_list(object, FIELD_EXTENSIONS), FIELD_NAME, "rename one");
}

/* AASd-118: supplemental semantic ids need a main one. */
static void supplements_need_semantic_id(struct checker *checker, const struct node *object)
{
    const struct node *supplements = node_list(object, FIELD_SUPPLEMENTAL_SEMANTIC_IDS);

    if (node_first(supplements) && !node_field(object, FIELD_SEMANTIC_ID))
        report(checker, RULE_AASD_118, supplements, "%s has supplementalSemanticIds but no semanticId; %s",
               where(object).text,
               supplements->length > 1 ? "make one of them the semanticId"
                                       : "make the one item the semanticId, in place of the list");
}

/* AASd-119, AASd-129: template qualifiers belong in templates. */
static void template_qualifier_needs_template(struct checker *checker, const struct node *qualifier)
{
    if (!node_says(node_field(qualifier, FIELD_KIND), "TemplateQualifier"))
        return;

    const struct node *submodel = node_ancestor(qualifier, CLASS_SUBMODEL);
    const struct node *kind = node_field(submodel, FIELD_KIND);

    if (submodel && (!kind || node_says(kind, "Instance")))
        report(checker, node_ancestor(qualifier, CLASS_REFERABLE) == submodel ? RULE_AASD_119 : RULE_AASD_129,
               qualifier,
               "%s is a TemplateQualifier, but the submodel is an instance; remove %s, or set the "
               "submodel's kind to Template",
               quoted(node_field(qualifier, FIELD_TYPE)).text,
               qualifier->parent->length > 1 ? "the qualifier" : "the qualifiers");
}

/* AASd-116: the name globalAssetId is reserved. */
static void reserved_name_repeats_global_id(struct checker *checker, const struct node *information)
{
    const char *global_id = node_field_text(information, FIELD_GLOBAL_ASSET_ID);

    node_foreach (specific_id, node_list(information, FIELD_SPECIFIC_ASSET_IDS)) {
        const struct node *name = node_field(specific_id, FIELD_NAME);
        const char *value = node_field_text(specific_id, FIELD_VALUE);

        if (text_equals_ignoring_case(node_text(name), "globalAssetId") && value &&
            !text_equals(value, global_id))
            report(checker, RULE_AASD_116, name,
                   "the name %s is reserved, but its value %s is not the globalAssetId; rename it",
                   quoted(name).text, quote(value).text);
    }
}

/* AASd-131: an asset has an id. */
static void asset_has_id(struct checker *checker, const struct node *information)
{
    if (!node_field(information, FIELD_GLOBAL_ASSET_ID) &&
        !node_first(node_field(information, FIELD_SPECIFIC_ASSET_IDS)))
        report(checker, RULE_AASD_131, information,
               "the asset has no id; add a globalAssetId or specificAssetIds");
}

/* AASd-133: an externalSubjectId is an external reference. */
static void subject_is_external(struct checker *checker, const struct node *specific_id)
{
    const struct node *type = node_field(node_field(specific_id, FIELD_EXTERNAL_SUBJECT_ID), FIELD_TYPE);

    if (node_says(type, "ModelReference"))
        report(checker, RULE_AASD_133, type,
               "%s is a ModelReference; make it an ExternalReference, with GlobalReference keys",
               where(type->parent).text);
}

const struct constraint common_constraints[] = {
    {descriptions_differ, CLASS_REFERABLE, FIELD_DESCRIPTION, .versions = V3_X},
    {display_names_differ, CLASS_REFERABLE, FIELD_DISPLAY_NAME, .versions = V3_X},
    {translations_differ, CLASS_MULTI_LANGUAGE_PROPERTY, FIELD_VALUE, .versions = V3_X},
    {all_languages_differ, CLASS_DATA_SPECIFICATION_CONTENT, .versions = V3_X},
    {revision_needs_version, CLASS_ADMINISTRATIVE_INFORMATION, FIELD_REVISION, V3_X, .misses = FIELD_VERSION},
    {qualifier_types_differ, .needs = FIELD_QUALIFIERS, .versions = V3_X},
    {extension_names_differ, .needs = FIELD_EXTENSIONS, .versions = V3_X},
    {supplements_need_semantic_id, .needs = FIELD_SUPPLEMENTAL_SEMANTIC_IDS, V3_X,
     .misses = FIELD_SEMANTIC_ID},
    {template_qualifier_needs_template, CLASS_QUALIFIER, FIELD_KIND, .versions = V3_X},
    {reserved_name_repeats_global_id, CLASS_ASSET_INFORMATION, FIELD_SPECIFIC_ASSET_IDS, .versions = V3_X},
    {asset_has_id, CLASS_ASSET_INFORMATION, .versions = V3_X, .misses = FIELD_GLOBAL_ASSET_ID},
    {subject_is_external, CLASS_SPECIFIC_ASSET_ID, FIELD_EXTERNAL_SUBJECT_ID, .versions = V3_X},
    {0},
};
