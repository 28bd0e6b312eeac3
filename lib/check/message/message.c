#include "check/message/message.h"

#include "doc/bind.h"
#include "doc/json/shape.h"

/* An element is too small to be sure of showing its version, so the form of its types breaks a tie. */
static version_set likely_versions(const struct node *element)
{
    if (!node_field(element, FIELD_IDENTIFICATION) &&
        !node_is(node_field(element, FIELD_MODEL_TYPE), NODE_OBJECT))
        return V3_X;
    for (const struct node *node = element; node; node = node_following(node, element))
        if (node->field == FIELD_VALUE_TYPE)
            return node->kind == NODE_OBJECT ? V1_0 : V2_0;
    return V2_0;
}

static void check_element(struct node *element, const struct check_options *options,
                          struct findings *findings)
{
    const version_set likely = likely_versions(element);
    const bool wish_fits = options->version && !(options->version & V3_X) == !(likely & V3_X);
    const version_set versions = json_versions(element, wish_fits ? (version_set)options->version : likely);

    bind_object(schema_for(versions), element, CLASS_REFERABLE);
    check_lone_referable(element, versions, options, findings);
}

/* Like a JSON null, which peers write for what they leave out. */
static bool is_absent(const struct node *node)
{
    return !node || node->kind == NODE_NULL;
}

static void check_list(const struct node *list, bool is_iota, const struct check_options *options,
                       struct findings *findings)
{
    if (is_absent(list))
        return;
    if (list->kind != NODE_ARRAY) {
        findings_add(findings, RULE_MESSAGE_CONTENT, list, "%s must be an array, not %s%s", node_name(list),
                     node_kind_name(list), list->kind == NODE_OBJECT ? "; put it in [ ]" : "");
        return;
    }
    for (struct node *element = list->first; element; element = element->next) {
        if (element->kind != NODE_OBJECT)
            findings_add(findings, RULE_MESSAGE_CONTENT, element, "an entry of %s must be an object, not %s",
                         node_name(list), node_kind_name(element));
        else if (is_iota && !node_field(element, FIELD_MODEL_TYPE))
            check_iota_submodel(element, findings);
        else
            check_element(element, options, findings);
    }
}

void check_message(const struct node *root, const struct check_options *options, struct findings *findings)
{
    static const char *const parts[] = {"frame", "interactionElements", "dataElements", NULL};
    static const char *const data_parts[] = {"submodels", NULL};
    const struct node *data = node_member(root, "dataElements");

    findings->messages++;
    if (!(check_keys(root, parts, 1, RULE_MESSAGE_FRAME, findings) & 1))
        check_frame(root, findings);
    check_list(node_field(root, FIELD_INTERACTION_ELEMENTS), false, options, findings);
    if (!is_absent(data) && data->kind != NODE_OBJECT)
        findings_add(findings, RULE_MESSAGE_CONTENT, data,
                     "dataElements must be an object with submodels, not %s", node_kind_name(data));
    check_keys(data, data_parts, 0, RULE_MESSAGE_CONTENT, findings);
    check_list(node_field(data, FIELD_SUBMODELS), true, options, findings);
}
