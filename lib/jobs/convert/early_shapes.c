#include "jobs/convert/early_shapes.h"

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

static void list_keyed_elements(struct editor *editor, struct node *list, enum change change)
{
    uint32_t index = 0;

    list->class = CLASS_NONE;
    editor_tell(editor, change, list, "%s was an object keyed by idShort, and is now a list",
                editor_where(list).text);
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
            edit_set(&editor->arena, element, FIELD_ID_SHORT, key);
        else if (key && !node_says(name, key))
            editor_tell(editor, CHANGE_LEFT_OUT, element, "the key %s is not the idShort of its element",
                        quote(key).text);
    }
    list->kind = NODE_ARRAY;
}

static bool is_reference(const struct node *item)
{
    return node_first(node_field(item, FIELD_KEYS)) && !node_field(item, FIELD_ID_SHORT);
}

static void wrap_references(struct editor *editor, struct node *annotations, enum change change)
{
    node_foreach (item, annotations)
        if (node_field_text(item, FIELD_ID_SHORT))
            editor_claim_name(editor, annotations, node_field_text(item, FIELD_ID_SHORT));
    edit_foreach (item, annotations) {
        if (!is_reference(item))
            continue;

        const char *name = editor_unique_name(editor, annotations, "Annotation", LONGEST_NAME);

        item->class = CLASS_REFERENCE;
        item->flags = 0;
        edit_wrap(&editor->arena, item, NODE_OBJECT, FIELD_VALUE);
        editor_set_class(editor, item, CLASS_REFERENCE_ELEMENT);
        edit_set(&editor->arena, item, FIELD_ID_SHORT, name);
        editor_tell(editor, change, item, "the annotation was a reference, and is now a ReferenceElement");
    }
}

void reshape_list(struct editor *editor, struct node *list, const struct field_row *row, enum change change)
{
    if (!class_is_a(row->class, CLASS_SUBMODEL_ELEMENT))
        return;
    if (is_keyed_by_name(list))
        list_keyed_elements(editor, list, change);
    if (row->field != FIELD_ANNOTATIONS)
        return;
    if (is_reference(list))
        edit_wrap(&editor->arena, list, NODE_ARRAY, FIELD_UNKNOWN);
    if (list->kind == NODE_ARRAY)
        wrap_references(editor, list, change);
}

/* It goes by the modelType, since nothing below such a field has been bound. */
static void rename_draft_fields(struct editor *editor, struct node *element, enum change change)
{
    const struct node *type = node_model_type(element);

    edit_foreach (member, type ? element : NULL) {
        const enum field field =
            member->row ? FIELD_UNKNOWN
                        : field_of_draft(class_named(type->text, type->length), node_name(member));

        if (field != FIELD_UNKNOWN && !node_field(element, field)) {
            editor_tell(editor, change, member, "%s is now called %s", node_name(member), field_name(field));
            member->field = (uint8_t)field;
        }
    }
}

void reshape_object(struct editor *editor, struct node *object, enum model_class place, enum change change)
{
    if (!class_is_a(place, CLASS_SUBMODEL_ELEMENT) || object->kind != NODE_OBJECT)
        return;

    const struct node *inner = object->first;

    if (node_model_type(inner) && !inner->next && is_element_wrapper(node_name(inner))) {
        edit_replace(object, inner);
        object->class = CLASS_NONE;
        object->flags = 0;
        bind_object(schema_for(editor->source), object, place);
        editor_tell(editor, change, object, "the element no longer has the wrapper %s", node_name(inner));
    }

    /* The XML reader has chosen the class already, and in a repair it has said so. */
    if (names_draft_struct(node_text(node_model_type(object))) ||
        (change == CHANGE_CONVERTED && names_draft_struct(object->name))) {
        object->flags = 0;
        editor_set_class(editor, object, CLASS_SUBMODEL_ELEMENT_COLLECTION);
        editor_tell(editor, change, object, "the SubmodelElementStruct is now a SubmodelElementCollection");
    }
    rename_draft_fields(editor, object, change);
}
