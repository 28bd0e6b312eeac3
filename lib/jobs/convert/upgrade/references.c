/* Before 3.0 a reference had no type, and each key said for itself whether it led into the model. */
#include "base/text.h"
#include "jobs/convert/keys.h"
#include "jobs/convert/upgrade/parts.h"

bool upgrade_identifier(struct editor *editor, struct node *object)
{
    const struct node *keys = node_list(object, FIELD_KEYS);
    const struct node *id = id_node_within(object);

    if (keys && keys->length > 1)
        editor_tell(editor, CHANGE_LEFT_OUT, object,
                    "%s is now an id, with no place for the keys before its last", editor_where(object).text);
    if (id)
        unwrap(editor, object, id);
    else
        tell_rest_left_out(editor, object, NULL);
    return id != NULL;
}

/* One state of the release candidates has bare values, and one SDK writes the target in place of its key. */
static void supply_keys(struct editor *editor, struct node *reference)
{
    struct node *values = edit_field(reference, FIELD_VALUES);
    struct node *id = edit_field(reference, FIELD_IDENTIFICATION);

    if (node_first(node_field(reference, FIELD_KEYS)) || (!node_is(values, NODE_ARRAY) && !id_within(id)))
        return;
    edit_remove(edit_field(reference, FIELD_KEYS));
    if (!node_is(values, NODE_ARRAY)) {
        values = id;
        unwrap(editor, values, id_node_within(id));
        edit_wrap(&editor->arena, values, NODE_ARRAY, FIELD_UNKNOWN);
    }
    values->field = FIELD_KEYS;
    edit_foreach (value, values) {
        edit_wrap(&editor->arena, value, NODE_OBJECT, FIELD_VALUE);
        edit_set(&editor->arena, value, FIELD_TYPE, "GlobalReference");
    }
}

static void rename_key_types(struct editor *editor, struct node *keys)
{
    edit_foreach (key, keys) {
        if (key_class_named(key) == CLASS_EVENT)
            edit_set(&editor->arena, key, FIELD_TYPE, class_name(CLASS_EVENT_ELEMENT));
        else if (key_class_named(key) == CLASS_BASIC_EVENT)
            edit_set(&editor->arena, key, FIELD_TYPE, class_name(CLASS_BASIC_EVENT_ELEMENT));
    }
}

/* A concept that is not local is an entry of some dictionary. */
static bool is_global(const struct node *key)
{
    const enum model_class class = key_class_named(key);
    const struct node *local = node_field(key, FIELD_LOCAL);

    return class == CLASS_GLOBAL_REFERENCE || class == CLASS_ASSET || class == CLASS_FRAGMENT_REFERENCE ||
           (class == CLASS_CONCEPT_DESCRIPTION && node_is(local, NODE_BOOLEAN) && local->text[0] == 'f');
}

static bool can_be_model_reference(const struct node *keys)
{
    bool possible = false;

    node_foreach (key, keys) {
        const enum model_class class = key_class_named(key);

        if (starts_model_reference(class))
            possible = !is_global(key);
        else if (!(key_type_versions(class) & V3_X) || class == CLASS_GLOBAL_REFERENCE)
            possible = false;
    }
    return possible;
}

void upgrade_reference(struct editor *editor, struct node *reference)
{
    supply_keys(editor, reference);

    struct node *keys = edit_field(reference, FIELD_KEYS);
    const struct node *type = node_field(reference, FIELD_TYPE);
    bool all_global = true;

    if (!node_is(keys, NODE_ARRAY) || !keys->first)
        return;
    rename_key_types(editor, keys);
    if (node_says(type, "GlobalReference"))
        edit_set(&editor->arena, reference, FIELD_TYPE, "ExternalReference");
    if (type)
        return;
    if (can_be_model_reference(keys)) {
        if (editor_start_at_last_identifiable(keys))
            editor_tell(editor, CHANGE_CONVERTED, reference,
                        "%s now starts at its last identifiable, without the keys before it",
                        editor_where(reference).text);
        edit_set(&editor->arena, reference, FIELD_TYPE, "ModelReference");
        return;
    }
    node_foreach (key, keys)
        all_global = all_global && is_global(key);
    if (!all_global)
        editor_tell(editor, CHANGE_CONVERTED, reference,
                    "the keys of %s make no ModelReference in %s, so it is now an ExternalReference with "
                    "their values",
                    editor_where(reference).text, version_name(editor->target));
    editor_make_external(editor, reference);
}
