/* Constraints on submodel elements and their values. */
#include "check/context.h"
#include "check/name_set.h"
#include "model/lexical.h"

#include <inttypes.h>

RARELY static void report_misfit(struct checker *checker, const struct node *value, enum xsd_type type)
{
    const bool is_own_value = value->field == FIELD_VALUE && node_is_a(value->parent, CLASS_REFERABLE);

    if (is_xml_text(value->text, value->length))
        report(checker, RULE_AASD_020, value, "%s%s%s is not an xs:%s; %s",
               is_own_value ? "" : where(value).text, is_own_value ? "" : " ", quoted(value).text,
               xsd_type_name(type),
               value->length ? xsd_problem(type, value->text, value->length)
                             : "leave it out where there is no value");
}

/* AASd-020: a value fits its valueType. */
static void values_fit_type(struct checker *checker, const struct node *object)
{
    const enum xsd_type type = (enum xsd_type)node_field(object, FIELD_VALUE_TYPE)->code;

    if (type == XSD_STRING || type == XSD_UNKNOWN)
        return;
    node_foreach (member, object)
        if ((member->field == FIELD_VALUE || member->field == FIELD_MIN || member->field == FIELD_MAX) &&
            member->row && member->kind == NODE_STRING && !xsd_is_valid(type, member->text, member->length))
            report_misfit(checker, member, type);
}

/* AASd-117: an element needs an idShort, unless it is the child of a list. */
static void element_has_id_short(struct checker *checker, const struct node *element)
{
    if (node_field(element, FIELD_ID_SHORT))
        return;

    const struct node *owner = node_ancestor(element, CLASS_REFERABLE);

    if (owner && owner->class != CLASS_SUBMODEL_ELEMENT_LIST && !(owner->flags & NODE_GUESSED))
        report(checker, RULE_AASD_117, element,
               "%s has no idShort; only the children of a SubmodelElementList go without",
               where(element).text);
}

static void add_sibling(struct checker *checker, enum rule rule, struct name_set *names,
                        const struct node *element)
{
    const struct node *name = node_field(element, FIELD_ID_SHORT);
    const struct node *earlier = name_set_add(names, name);

    if (earlier && earlier->position.line)
        report(checker, rule, name, "the idShort %s is already taken in line %" PRIu32 "; rename one",
               quoted(name).text, earlier->position.line);
    else if (earlier)
        report(checker, rule, name, "the idShort %s is already taken; rename one", quoted(name).text);
}

/* AASd-022: siblings have different idShorts. */
static void id_shorts_differ(struct checker *checker, const struct node *owner)
{
    node_foreach (member, owner) {
        struct name_set names;

        if (member->kind != NODE_ARRAY || member->length < 2 || !member->row ||
            !class_is_a(member->row->class, CLASS_SUBMODEL_ELEMENT))
            continue;
        name_set_start(&names, member->length);
        node_foreach (element, member)
            add_sibling(checker, RULE_AASD_022, &names, element);
        name_set_free(&names);
    }
}

/* AASd-134: the variables of an operation have different idShorts. */
static void variable_names_differ(struct checker *checker, const struct node *operation)
{
    struct name_set names;

    name_set_start(&names, 0);
    node_foreach (member, operation)
        node_foreach (variable, member)
            if (variable->class == CLASS_OPERATION_VARIABLE)
                add_sibling(checker, RULE_AASD_134, &names, node_field(variable, FIELD_VALUE));
    name_set_free(&names);
}

/* AASd-090: the categories of a data element. */
static void category_is_known(struct checker *checker, const struct node *element)
{
    const struct node *category = node_field(element, FIELD_CATEGORY);

    if (node_text(category) && category->length && !node_says(category, "CONSTANT") &&
        !node_says(category, "PARAMETER") && !node_says(category, "VARIABLE"))
        report(checker, RULE_AASD_090, category,
               "the category %s is not CONSTANT, PARAMETER or VARIABLE; choose one or leave it out",
               quoted(category).text);
}

/* AASd-014: a self-managed entity has one of the two kinds of asset id, and in 3.0 no other entity has any.
 */
static void entity_type_matches_asset_id(struct checker *checker, const struct node *entity)
{
    const struct node *type = node_field(entity, FIELD_ENTITY_TYPE);
    const int ids = !!node_field(entity, FIELD_GLOBAL_ASSET_ID) +
                    !!node_first(node_field(entity, FIELD_SPECIFIC_ASSET_IDS));

    if (node_says(type, "SelfManagedEntity") && ids != 1)
        report(checker, RULE_AASD_014, type,
               "a SelfManagedEntity has either a globalAssetId or specificAssetIds; %s",
               ids ? "remove one of them" : "add one, or make it a CoManagedEntity");
    else if (node_says(type, "CoManagedEntity") && ids)
        report_under(
            checker, RULE_AASD_014, V3_0, type,
            "a CoManagedEntity has no asset id of its own; remove the id, or make it a SelfManagedEntity");
}

static void input_event_has_no_max_interval(struct checker *checker, const struct node *event)
{
    if (node_says(node_field(event, FIELD_DIRECTION), "input"))
        report(checker, RULE_EVENT_INTERVAL, node_field(event, FIELD_MAX_INTERVAL),
               "an event with the direction input has no maxInterval; remove it");
}

const struct constraint element_constraints[] = {
    {values_fit_type, .needs = FIELD_VALUE_TYPE, .versions = V3_X},
    {element_has_id_short, CLASS_SUBMODEL_ELEMENT, .versions = V3_X, .misses = FIELD_ID_SHORT},
    {id_shorts_differ, CLASS_SUBMODEL, FIELD_SUBMODEL_ELEMENTS, .versions = V3_X},
    {id_shorts_differ, CLASS_SUBMODEL_ELEMENT_COLLECTION, FIELD_VALUE, .versions = V3_X},
    {id_shorts_differ, CLASS_SUBMODEL_ELEMENT_LIST, FIELD_VALUE, .versions = VERSIONS_FROM(V3_1)},
    {id_shorts_differ, CLASS_ENTITY, FIELD_STATEMENTS, .versions = V3_X},
    {id_shorts_differ, CLASS_ANNOTATED_RELATIONSHIP_ELEMENT, FIELD_ANNOTATIONS, .versions = V3_X},
    {variable_names_differ, CLASS_OPERATION, .versions = V3_X},
    {category_is_known, CLASS_DATA_ELEMENT, FIELD_CATEGORY, .versions = V3_0},
    {entity_type_matches_asset_id, CLASS_ENTITY, FIELD_ENTITY_TYPE, V3_X, .misses = FIELD_GLOBAL_ASSET_ID},
    {input_event_has_no_max_interval, CLASS_BASIC_EVENT_ELEMENT, FIELD_MAX_INTERVAL, .versions = V3_X},
    {0},
};
