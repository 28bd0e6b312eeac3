#include "jobs/convert/keys.h"

#include "model/former_names.h"

enum model_class key_class_named(const struct node *key)
{
    const struct node *type = node_field(key, FIELD_TYPE);

    if (names_draft_struct(node_text(type)))
        return CLASS_SUBMODEL_ELEMENT_COLLECTION;
    return node_text(type) ? class_named(type->text, type->length) : CLASS_NONE;
}

bool starts_model_reference(enum model_class class)
{
    return class_is_a(class, CLASS_IDENTIFIABLE) && class != CLASS_ASSET;
}

bool editor_start_at_last_identifiable(struct node *keys)
{
    const struct node *first = keys->first;

    edit_foreach (key, keys)
        if (starts_model_reference(key_class_named(key)))
            keys->first = key;
    keys->length = 0;
    node_foreach (key, keys)
        keys->length++;
    return keys->first != first;
}

void editor_make_external(struct editor *editor, struct node *reference)
{
    struct node *keys = edit_field(reference, FIELD_KEYS);

    edit_set(&editor->arena, reference, FIELD_TYPE, "ExternalReference");
    edit_foreach (key, keys)
        if (key->kind == NODE_OBJECT &&
            (key == keys->first || key_class_named(key) != CLASS_FRAGMENT_REFERENCE))
            edit_set(&editor->arena, key, FIELD_TYPE, "GlobalReference");
}

void editor_make_global_reference(struct editor *editor, struct node *reference, const char *id)
{
    edit_replace(
        reference,
        &(struct node){.kind = NODE_OBJECT, .class = CLASS_REFERENCE, .position = reference->position});
    edit_set(&editor->arena, reference, FIELD_TYPE, "ExternalReference");

    struct node *key = edit_add(&editor->arena, edit_add(&editor->arena, reference, FIELD_KEYS, NODE_ARRAY),
                                FIELD_UNKNOWN, NODE_OBJECT);

    edit_set(&editor->arena, key, FIELD_TYPE, "GlobalReference");
    edit_set(&editor->arena, key, FIELD_VALUE, id);
}

void editor_make_iec61360_reference(struct editor *editor, struct node *reference)
{
    editor_make_global_reference(
        editor, reference, "https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3/0");
}
