/* The constraints on submodel elements. */
#include "base/text.h"
#include "jobs/convert/repair/parts.h"
#include "package/media.h"

/* AASd-090 */
static void mend_category(struct repair *repair, struct node *element)
{
    static const char *const categories[] = {"CONSTANT", "PARAMETER", "VARIABLE"};
    struct node *category = edit_field(element, FIELD_CATEGORY);

    for (size_t i = 0; category && i < COUNT_OF(categories); i++) {
        if (!text_equals_ignoring_case(category->text, categories[i]))
            continue;
        if (!node_says(category, categories[i]))
            respell(repair, category, categories[i]);
        return;
    }
    shelve_field(repair, element, FIELD_CATEGORY, "is not CONSTANT, PARAMETER or VARIABLE");
}

static void mend_content_type(struct repair *repair, struct node *element)
{
    const char *path = element->class == CLASS_FILE ? node_field_text(element, FIELD_VALUE) : NULL;

    if (repair->editor->target == V3_0 && !node_field(element, FIELD_CONTENT_TYPE))
        supply(repair, element, FIELD_CONTENT_TYPE, media_type_guess(path ? path : ""));
}

/* AASd-014 */
static void mend_entity(struct repair *repair, struct node *entity)
{
    const bool has_id =
        node_field(entity, FIELD_GLOBAL_ASSET_ID) || node_field(entity, FIELD_SPECIFIC_ASSET_IDS);
    const char *fitting = has_id ? "SelfManagedEntity" : "CoManagedEntity";
    struct node *type = edit_field(entity, FIELD_ENTITY_TYPE);

    if (!type && repair->editor->target == V3_0)
        supply(repair, entity, FIELD_ENTITY_TYPE, fitting);
    else if (type && !node_says(type, fitting) && (!has_id || repair->editor->target == V3_0))
        replace_and_shelve(repair, type, fitting, has_id ? "goes with no asset id" : "needs an asset id");
    if (node_says(node_field(entity, FIELD_ENTITY_TYPE), "SelfManagedEntity") &&
        node_field(entity, FIELD_GLOBAL_ASSET_ID))
        shelve_field(repair, entity, FIELD_SPECIFIC_ASSET_IDS, "cannot stand beside a globalAssetId");
}

static void add_reference_element(struct editor *editor, struct node *children, struct node *reference)
{
    const char *name = field_name((enum field)reference->field);
    struct node *element = edit_add(&editor->arena, children, FIELD_UNKNOWN, NODE_OBJECT);

    editor_set_class(editor, element, CLASS_REFERENCE_ELEMENT);
    edit_set(&editor->arena, element, FIELD_ID_SHORT, name);
    edit_remove(reference);
    edit_append(element, reference, FIELD_VALUE);
}

/* The older schemas let a reference be empty. A collection keeps the element's name, meaning and content. */
static void make_collection(struct repair *repair, struct node *element, const char *reason)
{
    static const enum field references[] = {FIELD_FIRST, FIELD_SECOND, FIELD_OBSERVED, FIELD_MESSAGE_BROKER};
    struct node *children = edit_field(element, FIELD_ANNOTATIONS);

    repaired(repair, element, "%s %s, so it is now a SubmodelElementCollection", editor_where(element).text,
             reason);
    editor_set_class(repair->editor, element, CLASS_SUBMODEL_ELEMENT_COLLECTION);
    if (children)
        children->field = FIELD_VALUE;
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        if (!node_field(element, references[i]))
            continue;
        if (!children)
            children = edit_add(&repair->editor->arena, element, FIELD_VALUE, NODE_ARRAY);
        add_reference_element(repair->editor, children, edit_field(element, references[i]));
    }
    for (struct node *member = element->first, *next; member; member = next) {
        next = member->next;
        if (!layout_row(editor_layout(repair->editor, element), (enum field)member->field))
            shelve_field(repair, element, (enum field)member->field, "is no field of a collection");
    }
}

static void mend_relationship(struct repair *repair, struct node *relationship)
{
    if (was_upgraded(repair) && repair->editor->target == V3_0 &&
        !(node_field(relationship, FIELD_FIRST) && node_field(relationship, FIELD_SECOND)))
        make_collection(repair, relationship, "lacks one of its two ends");
}

static void mend_event(struct repair *repair, struct node *event)
{
    if (was_upgraded(repair) &&
        !node_says(node_field(node_field(event, FIELD_OBSERVED), FIELD_TYPE), "ModelReference")) {
        if (event->flags & NODE_RETYPED) { /* these two were not in the input */
            edit_remove(edit_field(event, FIELD_DIRECTION));
            edit_remove(edit_field(event, FIELD_STATE));
        }
        make_collection(repair, event, "observes nothing in a model");
        return;
    }
    if (node_says(node_field(node_field(event, FIELD_MESSAGE_BROKER), FIELD_TYPE), "ExternalReference"))
        shelve_field(repair, event, FIELD_MESSAGE_BROKER, "is no ModelReference");
    if (node_says(node_field(event, FIELD_DIRECTION), "input"))
        shelve_field(repair, event, FIELD_MAX_INTERVAL, "does not go with the direction input");
}

static bool same_key_values(const struct node *one, const struct node *other)
{
    const struct node *key = node_first(node_list(one, FIELD_KEYS));
    const struct node *other_key = node_first(node_list(other, FIELD_KEYS));

    for (; key && other_key; key = key->next, other_key = other_key->next)
        if (!text_equals(node_field_text(key, FIELD_VALUE), node_field_text(other_key, FIELD_VALUE)))
            return false;
    return !key && !other_key;
}

/* AASd-107, AASd-114. False where the children differ among themselves. */
static bool mend_semantic_ids(struct repair *repair, struct node *list)
{
    const struct node *given = node_field(list, FIELD_SEMANTIC_ID_LIST_ELEMENT);
    const struct node *shared = NULL;

    node_foreach (child, node_list(list, FIELD_VALUE)) {
        const struct node *own = node_field(child, FIELD_SEMANTIC_ID);

        if (own && shared && !same_key_values(own, shared))
            return false;
        if (!shared)
            shared = own;
    }
    if (shared && given && !same_key_values(shared, given))
        shelve_field(repair, list, FIELD_SEMANTIC_ID_LIST_ELEMENT, "is not the semanticId of the children");
    return true;
}

static void set_list_field(struct repair *repair, struct node *list, enum field field, const char *text)
{
    struct node *member = edit_field(list, field);

    if (!member)
        supply(repair, list, field, text);
    else if (!node_says(member, text))
        respell(repair, member, text);
}

/* AASd-108. Returns the narrowest class that covers the children, unless the given one does. */
static enum model_class mend_child_class(struct repair *repair, struct node *list)
{
    const struct node *given = node_field(list, FIELD_TYPE_VALUE_LIST_ELEMENT);
    const struct node *children = node_list(list, FIELD_VALUE);
    const enum model_class named = given ? class_named(given->text, given->length) : CLASS_NONE;
    enum model_class common =
        node_first(children) ? (enum model_class)children->first->class : CLASS_SUBMODEL_ELEMENT;
    bool all_fit = given != NULL;

    node_foreach (child, children) {
        all_fit = all_fit && node_is_a(child, named);
        while (common != CLASS_NONE && !node_is_a(child, common))
            common = (enum model_class)class_parents[common];
    }
    if (all_fit || !class_is_a(common, CLASS_SUBMODEL_ELEMENT))
        return named;
    set_list_field(repair, list, FIELD_TYPE_VALUE_LIST_ELEMENT, class_name(common));
    return common;
}

/* AASd-109. Only xs:string takes the values of all other types. */
static void mend_child_value_types(struct repair *repair, struct node *list)
{
    struct node *children = edit_field(list, FIELD_VALUE);
    const char *shared = edit_first(children) ? node_field_text(children->first, FIELD_VALUE_TYPE)
                                              : node_field_text(list, FIELD_VALUE_TYPE_LIST_ELEMENT);

    node_foreach (child, children)
        if (!text_equals(shared, node_field_text(child, FIELD_VALUE_TYPE)))
            shared = NULL;
    set_list_field(repair, list, FIELD_VALUE_TYPE_LIST_ELEMENT, shared ? shared : "xs:string");
    edit_foreach (child, shared ? NULL : children)
        set_list_field(repair, child, FIELD_VALUE_TYPE, "xs:string");
}

static void mend_element_list(struct repair *repair, struct node *list)
{
    node_foreach (child, node_list(list, FIELD_VALUE))
        if (!node_class_is_sure(child))
            return;
    if (!mend_semantic_ids(repair, list)) {
        make_collection(repair, list, "has children of different meanings");
        return;
    }

    const enum model_class class = mend_child_class(repair, list);

    if (class == CLASS_PROPERTY || class == CLASS_RANGE)
        mend_child_value_types(repair, list);
}

void mend_element(struct repair *repair, struct node *element)
{
    if (repair->editor->target == V3_0 && node_is_a(element, CLASS_DATA_ELEMENT))
        mend_category(repair, element);
    if (element->class == CLASS_FILE || element->class == CLASS_BLOB)
        mend_content_type(repair, element);
    else if (element->class == CLASS_ENTITY)
        mend_entity(repair, element);
    else if (node_is_a(element, CLASS_RELATIONSHIP_ELEMENT))
        mend_relationship(repair, element);
    else if (element->class == CLASS_BASIC_EVENT_ELEMENT)
        mend_event(repair, element);
    else if (element->class == CLASS_SUBMODEL_ELEMENT_LIST)
        mend_element_list(repair, element);
}
