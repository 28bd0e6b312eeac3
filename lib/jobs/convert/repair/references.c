/* The types of references and of their keys, and the names of what they lead to. */
#include "base/text.h"
#include "jobs/convert/keys.h"
#include "jobs/convert/repair/parts.h"

static const struct listed_referable *find_identifiable(const struct repair *repair, const struct node *key)
{
    static const enum model_class classes[] = {CLASS_SUBMODEL, CLASS_ASSET_ADMINISTRATION_SHELL,
                                               CLASS_CONCEPT_DESCRIPTION};
    const char *id = node_field_text(key, FIELD_VALUE);
    const struct listed_referable *found = NULL;

    if (!id || !repair->inventory->is_complete)
        return NULL;
    found = inventory_find(repair->inventory, inventory_path(key_class_named(key), id));
    for (size_t i = 0; !found && i < COUNT_OF(classes); i++)
        found = inventory_find(repair->inventory, inventory_path(classes[i], id));
    return found;
}

static const struct listed_referable *
find_child(const struct repair *repair, const struct listed_referable *parent, const struct node *key)
{
    const char *name = node_field_text(key, FIELD_VALUE);
    const struct listed_referable *found =
        parent && name ? inventory_find(repair->inventory, inventory_path(parent->path, name)) : NULL;

    return found || !parent || !name
               ? found
               : inventory_find(repair->inventory, inventory_folded_path(parent->path, name));
}

static void set_type(struct repair *repair, struct node *object, const char *type)
{
    if (node_is_void(node_field(object, FIELD_TYPE)))
        supply(repair, object, FIELD_TYPE, type);
    else if (!node_says(node_field(object, FIELD_TYPE), type))
        respell(repair, edit_field(object, FIELD_TYPE), type);
}

static bool may_follow(enum model_class class)
{
    return class == CLASS_FRAGMENT_REFERENCE || class_is_a(class, CLASS_SUBMODEL_ELEMENT);
}

void follow_renamings(struct repair *repair, struct node *keys)
{
    const struct listed_referable *target = NULL;

    edit_foreach (key, keys) {
        const enum model_class class = key_class_named(key);

        if (class_is_a(class, CLASS_IDENTIFIABLE) || key == keys->first) {
            target = find_identifiable(repair, key);
            continue;
        }
        target = class != CLASS_FRAGMENT_REFERENCE ? find_child(repair, target, key) : NULL;
        if (target && target->key_value && !node_says(node_field(key, FIELD_VALUE), target->key_value))
            respell(repair, edit_field(key, FIELD_VALUE), target->key_value);
        if (target && repair->editor->target & V3_X && (target->is_retyped || !may_follow(class)) &&
            !class_is_a(target->class, class))
            set_type(repair, key, class_name(target->class));
    }
}

/* AASd-125 to AASd-128 */
static bool is_valid_chain(const struct node *keys)
{
    for (const struct node *before = keys->first, *key = before->next; key; before = key, key = key->next) {
        const struct node *value = node_field(key, FIELD_VALUE);
        const enum model_class holder = key_class_named(before);

        if (!may_follow(key_class_named(key)) ||
            (key_class_named(key) == CLASS_FRAGMENT_REFERENCE &&
             (key->next || (holder != CLASS_FILE && holder != CLASS_BLOB))) ||
            (holder == CLASS_SUBMODEL_ELEMENT_LIST &&
             !xsd_is_valid(XSD_NON_NEGATIVE_INTEGER, value->text, value->length)))
            return false;
    }
    return true;
}

/* AASd-122, AASd-124, AASd-137 */
static bool is_valid_external(const struct repair *repair, const struct node *keys)
{
    node_foreach (key, keys) {
        const enum model_class class = key_class_named(key);
        const bool may_be_referable = key != keys->first && key->next && repair->editor->target < V3_2;

        if (class != CLASS_GLOBAL_REFERENCE && (class != CLASS_FRAGMENT_REFERENCE || key == keys->first) &&
            (class == CLASS_NONE || !may_be_referable))
            return false;
    }
    return true;
}

static void make_external(struct repair *repair, struct node *reference)
{
    const struct node *keys = node_field(reference, FIELD_KEYS);

    if (is_valid_external(repair, keys)) {
        set_type(repair, reference, "ExternalReference");
        return;
    }
    if (keys->first->next)
        repaired(
            repair, reference,
            "%s is now an ExternalReference with keys of the type GlobalReference; the extension %s keeps it",
            editor_where(reference).text, quote(shelf_keep(&repair->shelf, reference)).text);
    else if (node_is_void(node_field(keys->first, FIELD_TYPE)))
        repaired(repair, reference, "%s is now an ExternalReference with a key of the type GlobalReference",
                 editor_where(reference).text);
    else
        repaired(repair, reference,
                 "%s is now an ExternalReference with a key of the type GlobalReference, not %s",
                 editor_where(reference).text, quote(node_field_text(keys->first, FIELD_TYPE)).text);
    editor_make_external(repair->editor, reference);
}

static void make_model_reference(struct repair *repair, struct node *reference)
{
    struct node *keys = edit_field(reference, FIELD_KEYS);
    bool has_prefix = false;

    for (const struct node *key = keys->first->next; key; key = key->next)
        has_prefix = has_prefix || starts_model_reference(key_class_named(key));
    if (has_prefix) {
        repaired(repair, reference, "%s now starts at its last identifiable; the extension %s keeps it",
                 editor_where(reference).text, quote(shelf_keep(&repair->shelf, reference)).text);
        editor_start_at_last_identifiable(keys);
    }

    const struct listed_referable *start = find_identifiable(repair, keys->first);

    if (!starts_model_reference(key_class_named(keys->first)) && start)
        set_type(repair, keys->first, class_name(start->class));
    follow_renamings(repair, keys);
    if (starts_model_reference(key_class_named(keys->first)) && is_valid_chain(keys))
        set_type(repair, reference, "ModelReference");
    else
        make_external(repair, reference);
}

/* A shell's submodels and its derivedFrom. */
static bool mend_reference_to(struct repair *repair, struct node *reference, enum model_class class)
{
    struct node *keys = edit_field(reference, FIELD_KEYS);

    if (keys->first->next)
        make_model_reference(repair, reference);
    if (keys->first->next)
        return shelve(repair, reference,
                      arena_printf(&repair->editor->arena, "leads to no %s", class_name(class)));
    set_type(repair, keys->first, class_name(class));
    set_type(repair, reference, "ModelReference");
    return true;
}

/* Where the type and the keys disagree, one key is taken for an id in a dictionary, and several for a path.
 */
static bool is_meant_as_model_reference(const struct node *reference)
{
    const struct node *first = node_first(node_field(reference, FIELD_KEYS));
    const enum model_class class = key_class_named(first);
    const bool is_needed = reference->field == FIELD_OBSERVED || reference->field == FIELD_MESSAGE_BROKER;

    if (node_says(node_field(reference, FIELD_TYPE), "ModelReference"))
        return class != CLASS_GLOBAL_REFERENCE || first->next || is_needed;
    if (!node_field(reference, FIELD_TYPE))
        return starts_model_reference(class);
    return is_needed || (starts_model_reference(class) && first->next);
}

bool mend_reference(struct repair *repair, struct node *reference)
{
    const struct node *list = node_is(reference->parent, NODE_ARRAY) ? reference->parent : NULL;

    if (!node_field(reference, FIELD_KEYS)) {
        if (node_field(reference, FIELD_REFERRED_SEMANTIC_ID))
            return shelve(repair, reference, "has no keys");
        repaired(repair, reference, "%s has no keys, so it is removed", editor_where(reference).text);
        return false;
    }
    if (list && list->field == FIELD_SUBMODELS)
        return mend_reference_to(repair, reference, CLASS_SUBMODEL);
    if (reference->field == FIELD_DERIVED_FROM)
        return mend_reference_to(repair, reference, CLASS_ASSET_ADMINISTRATION_SHELL);
    if (reference->field != FIELD_EXTERNAL_SUBJECT_ID && is_meant_as_model_reference(reference))
        make_model_reference(repair, reference);
    else
        make_external(repair, reference);
    return true;
}
