#include "jobs/convert/shapes.h"

#include "base/text.h"
#include "model/former_names.h"

/* A lone element is told from these by its idShort, which is no object. */
static bool is_keyed_by_name(const struct node *list)
{
    if (list->kind != NODE_OBJECT || !list->first)
        return false;
    node_foreach (member, list)
        if (!node_model_type(member) && !node_field_text(member, FIELD_ID_SHORT))
            return false;
    return true;
}

static void list_keyed_elements(struct draft *draft, struct node *list, enum change change)
{
    uint32_t index = 0;

    list->class = CLASS_NONE;
    draft_tell(draft, change, list, "%s was an object keyed by idShort, and is now a list",
               draft_where(list).text);
    edit_foreach (element, list) {
        const char *key = node_name(element);
        const struct node *name = node_field(element, FIELD_ID_SHORT);

        element->field = FIELD_UNKNOWN;
        element->name = NULL;
        element->index = index++;
        element->class = CLASS_NONE;
        element->flags = 0;
        if (is_element_wrapper(key) && !list->first->next)
            key = NULL;
        if (key && node_is_void(name))
            edit_set(&draft->arena, element, FIELD_ID_SHORT, key);
        else if (key && !node_says(name, key))
            draft_tell(draft, CHANGE_LEFT_OUT, element, "the key %s is not the idShort of its element",
                       quote(key).text);
    }
    list->kind = NODE_ARRAY;
}

static bool is_reference(const struct node *item)
{
    return node_first(node_field(item, FIELD_KEYS)) && !node_field(item, FIELD_ID_SHORT);
}

static void wrap_references(struct draft *draft, struct node *annotations, enum change change)
{
    node_foreach (item, annotations)
        if (node_field_text(item, FIELD_ID_SHORT))
            draft_claim_name(draft, annotations, node_field_text(item, FIELD_ID_SHORT));
    edit_foreach (item, annotations) {
        if (!is_reference(item))
            continue;

        const char *name = draft_unique_name(draft, annotations, "Annotation", LONGEST_NAME);

        item->class = CLASS_REFERENCE;
        item->flags = 0;
        edit_wrap(&draft->arena, item, NODE_OBJECT, FIELD_VALUE);
        draft_set_class(draft, item, CLASS_REFERENCE_ELEMENT);
        edit_set(&draft->arena, item, FIELD_ID_SHORT, name);
        draft_tell(draft, change, item, "the annotation was a reference, and is now a ReferenceElement");
    }
}

void reshape_list(struct draft *draft, struct node *list, const struct field_row *row, enum change change)
{
    if (!class_is_a(row->class, CLASS_SUBMODEL_ELEMENT))
        return;
    if (is_keyed_by_name(list))
        list_keyed_elements(draft, list, change);
    if (row->field != FIELD_ANNOTATIONS)
        return;
    if (is_reference(list))
        edit_wrap(&draft->arena, list, NODE_ARRAY, FIELD_UNKNOWN);
    if (list->kind == NODE_ARRAY)
        wrap_references(draft, list, change);
}

/* It goes by the modelType, since nothing below such a field has been bound. */
static void rename_draft_fields(struct draft *draft, struct node *element, enum change change)
{
    const struct node *type = node_model_type(element);

    edit_foreach (member, type ? element : NULL) {
        const enum field field =
            member->row ? FIELD_UNKNOWN
                        : field_of_draft(class_named(type->text, type->length), node_name(member));

        if (field != FIELD_UNKNOWN && !node_field(element, field)) {
            draft_tell(draft, change, member, "%s is now called %s", node_name(member), field_name(field));
            member->field = (uint8_t)field;
        }
    }
}

void reshape_object(struct draft *draft, struct node *object, enum model_class place, enum change change)
{
    if (!class_is_a(place, CLASS_SUBMODEL_ELEMENT) || object->kind != NODE_OBJECT)
        return;

    const struct node *inner = object->first;

    if (node_model_type(inner) && !inner->next && is_element_wrapper(node_name(inner))) {
        edit_replace(object, inner);
        object->class = CLASS_NONE;
        object->flags = 0;
        bind_object(schema_for(draft->source), object, place);
        draft_tell(draft, change, object, "the element no longer has the wrapper %s", node_name(inner));
    }

    /* The XML reader has chosen the class already, and in a repair it has said so. */
    if (names_draft_struct(node_text(node_model_type(object))) ||
        (change == CHANGE_CONVERTED && names_draft_struct(object->name))) {
        object->flags = 0;
        draft_set_class(draft, object, CLASS_SUBMODEL_ELEMENT_COLLECTION);
        draft_tell(draft, change, object, "the SubmodelElementStruct is now a SubmodelElementCollection");
    }
    rename_draft_fields(draft, object, change);
}
