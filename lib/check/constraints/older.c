/* The constraints of 1.0 and 2.0. Their tools write an empty element for a field that is not set, so an empty
   text counts as absent. */
#include "base/text.h"
#include "check/context.h"
#include "check/remedy.h"
#include "doc/bind.h"

static bool is_filled(const struct node *text)
{
    return node_text(text) && !text_is_blank(text->text, text->length);
}

static bool is_true(const struct node *value)
{
    return node_is(value, NODE_BOOLEAN) && value->text[0] == 't';
}

/* AASd-001: an element has an idShort. The tables of 2.0 demand the field, but not that it is filled. */
static void referable_has_id_short(struct checker *checker, const struct node *referable)
{
    const struct node *name = node_field(referable, FIELD_ID_SHORT);

    if (node_is_a(referable, CLASS_IDENTIFIABLE))
        return;
    if (name ? node_says(name, "") : checker->versions == V1_0)
        report(checker, RULE_AASD_001, name ? name : referable, "%s has no idShort; give it one",
               where(referable).text);
}

static void add_sibling(struct checker *checker, struct map *names, struct arena *arena,
                        const struct node *name)
{
    char *folded = arena_copy(arena, name->text, name->length);
    const struct node **entry = arena_allocate(arena, sizeof(const struct node *));

    for (size_t i = 0; i < name->length; i++)
        folded[i] = to_lower(folded[i]);
    *entry = name;
    entry = map_add(names, folded, name->length, entry);
    if (entry && text_equals((*entry)->text, name->text))
        report(checker, RULE_AASD_001, name, "the idShort %s is already taken; rename one",
               quoted(name).text);
    else if (entry)
        report(checker, RULE_AASD_003, name, "the idShort %s differs only in case from %s; rename one",
               quoted(name).text, quoted(*entry).text);
}

/* AASd-001, AASd-003: siblings have idShorts that differ in more than case. */
static void id_shorts_differ(struct checker *checker, const struct node *owner)
{
    if (is_true(node_field(owner, FIELD_ALLOW_DUPLICATES)))
        return;
    node_foreach (member, owner) {
        struct arena arena = {0};
        struct map names = {0};

        if (member->kind != NODE_ARRAY || member->length < 2 || !member->row ||
            member->row->class == CLASS_PROPERTY)
            continue;
        node_foreach (item, member) {
            const struct node *named = item->class == CLASS_OPERATION_VARIABLE && checker->versions == V2_0
                                           ? node_field(item, FIELD_VALUE)
                                           : item;

            if (named && named->class != CLASS_REFERENCE && is_filled(node_field(named, FIELD_ID_SHORT)))
                add_sibling(checker, &names, &arena, node_field(named, FIELD_ID_SHORT));
        }
        map_free(&names);
        arena_free(&arena);
    }
}

/* AASd-005: a revision needs a version. */
static void filled_revision_needs_version(struct checker *checker, const struct node *information)
{
    const struct node *revision = node_field(information, FIELD_REVISION);

    if (is_filled(revision) && !is_filled(node_field(information, FIELD_VERSION)))
        report(checker, RULE_AASD_005, revision, "revision %s has no version; add one",
               quoted(revision).text);
}

/* AASd-008: the value of an operation's variable is a template. */
static void variable_is_template(struct checker *checker, const struct node *variable)
{
    const struct node *value = node_field(variable, FIELD_VALUE);
    const struct node *kind = node_field(value, FIELD_KIND);

    if (node_is_a(value, CLASS_SUBMODEL_ELEMENT) && (!node_text(kind) || node_says(kind, "Instance")))
        report(checker, RULE_AASD_008, kind ? kind : value,
               "the value of a variable is an instance; set its kind to %s",
               checker->versions == V1_0 ? "Type" : "Template");
}

/* AASd-013: a range that is an instance has at least one end. */
static void range_has_an_end(struct checker *checker, const struct node *range)
{
    if (!node_says(node_field(range, FIELD_KIND), "Template") && !is_filled(node_field(range, FIELD_MIN)) &&
        !is_filled(node_field(range, FIELD_MAX)))
        report(checker, RULE_AASD_013, range,
               "the Range has neither min nor max; give it one, or set its kind to Template");
}

/* AASd-014: a self-managed entity has an asset, and no other has. */
static void entity_type_matches_asset(struct checker *checker, const struct node *entity)
{
    const struct node *type = node_field(entity, FIELD_ENTITY_TYPE);
    const bool has_asset = node_first(node_list(node_field(entity, FIELD_ASSET), FIELD_KEYS)) != NULL;

    if (node_says(type, "SelfManagedEntity") && !has_asset)
        report(checker, RULE_AASD_014, type,
               "a SelfManagedEntity needs an asset; add one, or make it a CoManagedEntity");
    else if (node_says(type, "CoManagedEntity") && has_asset)
        report(checker, RULE_AASD_014, type,
               "a CoManagedEntity has no asset of its own; remove it, or make it a SelfManagedEntity");
}

static void check_value_of_type(struct checker *checker, const struct node *value, enum xsd_type type)
{
    if (!is_filled(value) || type == XSD_STRING)
        return;

    size_t length = value->length;
    const char *text = text_trim(value->text, &length);

    if (!xsd_is_valid(type, text, length))
        report(checker, RULE_AASD_020, value, "%s %s is not of the type %s; %s", where(value).text,
               quoted(value).text, xsd_type_name(type), xsd_problem(type, text, length));
}

/* AASd-020: a value fits its valueType. */
static void filled_values_fit_type(struct checker *checker, const struct node *object)
{
    const struct node *member = node_field(object, FIELD_VALUE_TYPE);
    const struct node *name = node_type_name(member);
    const enum xsd_type type = name ? value_type_meant(name->text) : XSD_UNKNOWN;

    if (!name || !member->row || (member->row->flags & ROW_NOT_IN_XML && checker->versions == V1_0))
        return;
    if (name == member && member->row->flags & ROW_JSON_NESTED)
        report(checker, RULE_TYPE_NAME, member,
               "%s is a plain string; 1.0 has {\"dataObjectType\": {\"name\": ...}}", where(member).text);
    if (!name->length)
        report(checker, RULE_TYPE_NAME, member, "%s is empty; name a type such as \"string\"",
               where(member).text);
    else if (type == XSD_UNKNOWN && !node_says(name, "langString"))
        report(checker, RULE_TYPE_NAME, member,
               "%s %s is no type of XML Schema; name one such as \"string\" or \"double\"",
               where(member).text, quoted(name).text);
    if (type == XSD_UNKNOWN)
        return;
    check_value_of_type(checker, node_field(object, FIELD_VALUE), type);
    check_value_of_type(checker, node_field(object, FIELD_MIN), type);
    check_value_of_type(checker, node_field(object, FIELD_MAX), type);
}

/* Its first key says whether a reference leads into this file. That to a parent says nothing new. */
static void reference_leads_somewhere(struct checker *checker, const struct node *reference)
{
    const struct node *keys = node_list(reference, FIELD_KEYS);

    if (keys && !keys->length)
        report(checker, RULE_EMPTY_REFERENCE, reference, "%s has no keys; fill it%s", where(reference).text,
               may_be_left_out(reference, checker->versions) ? " or leave it out" : "");
    else if (checker->follows_references && reference->field != FIELD_PARENT &&
             is_true(node_field(node_first(keys), FIELD_LOCAL)))
        identities_note_reference(&checker->identities, reference);
}

/* The tables of 1.0 require no modelType, but an element cannot be read without one. */
static void element_names_its_class(struct checker *checker, const struct node *element)
{
    if (!(element->flags & NODE_GUESSED) || node_field(element, FIELD_MODEL_TYPE))
        return;
    if (!node_class_is_sure(element))
        report(checker, RULE_MODEL_TYPE, element,
               "modelType is missing, and the other fields do not tell the class");
    else
        report(checker, RULE_MODEL_TYPE, element, "modelType is missing; the other fields suggest \"%s\"",
               class_name((enum model_class)element->class));
}

const struct constraint older_constraints[] = {
    {referable_has_id_short, CLASS_REFERABLE, .versions = V1_AND_2, .misses = FIELD_ID_SHORT},
    {id_shorts_differ, CLASS_REFERABLE, .versions = V1_AND_2},
    {id_shorts_differ, CLASS_ACCESS_CONTROL, .versions = V1_AND_2},
    {filled_revision_needs_version, CLASS_ADMINISTRATIVE_INFORMATION, FIELD_REVISION, V1_AND_2,
     .misses = FIELD_VERSION},
    {variable_is_template, CLASS_OPERATION_VARIABLE, FIELD_VALUE, .versions = V1_AND_2},
    {range_has_an_end, CLASS_RANGE, .versions = V2_0},
    {entity_type_matches_asset, CLASS_ENTITY, FIELD_ENTITY_TYPE, V2_0, .misses = FIELD_ASSET},
    {filled_values_fit_type, .needs = FIELD_VALUE_TYPE, .versions = V1_AND_2},
    {reference_leads_somewhere, CLASS_REFERENCE, FIELD_KEYS, .versions = V1_AND_2},
    {element_names_its_class, CLASS_SUBMODEL_ELEMENT, .versions = V1_0},
    {0},
};
