/* The submodels of the IOTA marketplace, which follow no version of the metamodel:
   {"identification": {"id": ..., "submodelElements": [{"idShort", "semanticId", "valueType", "value"}]}} */
#include "base/escape.h"
#include "base/map.h"
#include "check/message/message.h"
#include "model/xsd.h"

/* Returns the member if it is a string with content. */
static const struct node *check_text(const struct node *object, enum field field, bool required,
                                     struct findings *findings)
{
    const struct node *member = node_field(object, field);

    if (node_text(member) && member->length)
        return member;
    if (node_text(member) && required)
        findings_add(findings, RULE_MESSAGE_CONTENT, member, "%s is empty", field_name(field));
    else if (member && !node_text(member) && member->kind != NODE_NULL)
        findings_add(findings, RULE_MESSAGE_CONTENT, member, "%s must be a string, not %s", field_name(field),
                     node_kind_name(member));
    else if (required)
        findings_add(findings, RULE_MESSAGE_CONTENT, object, "the required field \"%s\" is missing",
                     field_name(field));
    return NULL;
}

/* Only numbers and truth values have a set form here. An empty value asks the other side to fill it in. */
static void check_plain_value(const struct node *element, struct findings *findings)
{
    const struct node *type_name = check_text(element, FIELD_VALUE_TYPE, false, findings);
    const struct node *value = node_field(element, FIELD_VALUE);
    const enum xsd_type type = type_name ? xsd_type_named(type_name->text, type_name->length) : XSD_UNKNOWN;

    if (!value || value->kind == NODE_NULL || (!type_name && value->kind <= NODE_ARRAY))
        return;
    if (value->kind <= NODE_ARRAY)
        findings_add(findings, RULE_MESSAGE_CONTENT, value, "value must be a string or a number, not %s",
                     node_kind_name(value));
    else if (value->length && (xsd_is_numeric(type) || type == XSD_BOOLEAN) &&
             !xsd_is_valid(type, value->text, value->length))
        findings_add(findings, RULE_AASD_020, value, "%s is not an xs:%s; %s",
                     quote_bytes(value->text, value->length).text, xsd_type_name(type),
                     xsd_problem(type, value->text, value->length));
}

static void check_elements(const struct node *list, struct findings *findings)
{
    static const char *const keys[] = {"idShort", "modelType", "semanticId", "valueType", "value", NULL};
    struct map names = {0};

    for (struct node *element = list->first; element; element = element->next) {
        if (element->kind != NODE_OBJECT) {
            findings_add(findings, RULE_MESSAGE_CONTENT, element,
                         "an entry of submodelElements must be an object, not %s", node_kind_name(element));
            continue;
        }
        /* With a class, its findings get its idShort as their path. */
        element->class = CLASS_PROPERTY;

        const bool is_misspelt = check_keys(element, keys, 1, RULE_MESSAGE_CONTENT, findings) & 1;
        const struct node *name = check_text(element, FIELD_ID_SHORT, !is_misspelt, findings);

        if (name && map_add(&names, name->text, name->length, element))
            findings_add(findings, RULE_MESSAGE_CONTENT, name, "an earlier element has the same idShort");
        check_text(element, FIELD_SEMANTIC_ID, false, findings);
        check_plain_value(element, findings);
    }
    map_free(&names);
}

void check_iota_submodel(const struct node *submodel, struct findings *findings)
{
    static const char *const keys[] = {"id", "submodelElements", NULL};
    const struct node *holder = node_field(submodel, FIELD_IDENTIFICATION);
    const struct node *list = node_field(holder, FIELD_SUBMODEL_ELEMENTS);

    if (!node_is(holder, NODE_OBJECT)) {
        findings_add(findings, RULE_MESSAGE_CONTENT, holder ? holder : submodel,
                     "a submodel in dataElements needs an \"identification\" object with its id");
        return;
    }
    check_text(holder, FIELD_ID, !(check_keys(holder, keys, 1, RULE_MESSAGE_CONTENT, findings) & 1),
               findings);
    if (node_is(list, NODE_ARRAY))
        check_elements(list, findings);
    else if (list)
        findings_add(findings, RULE_MESSAGE_CONTENT, list, "submodelElements must be an array, not %s",
                     node_kind_name(list));
}
