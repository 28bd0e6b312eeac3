#include "jobs/fill/compose.h"

#include "doc/assign.h"
#include "doc/edit.h"
#include "flow/bundle/shell.h"
#include "package/media.h"
#include "package/name.h"

/* One entry on its way into the tree. */
struct assignment {
    struct composition *composition;
    const struct entry *entry;
    struct assigner assigner;
};

static void *zeroed(struct arena *arena, size_t size)
{
    return memset(arena_allocate(arena, size), 0, size);
}

/* Such a column says what a value is, and alone makes no element. */
static bool describes(const struct entry *entry)
{
    static const char *const fields[] = {
        "#valueType", "#semanticId",  "#contentType", "#supplementalSemanticIds",
        "#modelType", "#displayName", "#description"};

    for (size_t i = 0; *entry->target.steps == '#' && i < COUNT_OF(fields); i++)
        if (text_starts_with(entry->target.steps, fields[i]))
            return true;
    return false;
}

static void survey(struct composition *composition)
{
    for (const struct entry *entry = composition->row->entries; entry; entry = entry->next) {
        const struct slot *slot = entry->target.slot;
        struct filling *filling = &composition->fillings[slot->number];
        const char *steps = entry->target.steps;

        filling->has_content_type |= text_equals(steps, "#contentType");
        filling->has_value_type |= text_equals(steps, "#valueType");
        filling->has_entity_type |= text_equals(steps, "#entityType");
        if (text_equals(steps, "#modelType"))
            filling->class_entry = entry;
        /* The class is all that an element without a value can be asked for by. */
        if (describes(entry) &&
            (filling->class_entry != entry || class_is_a(slot->class, CLASS_DATA_ELEMENT)))
            continue;
        if (!filling->entry)
            filling->entry = entry;
        for (; slot->parent; slot = slot->parent)
            composition->fillings[slot->number].is_wanted = true;
    }
}

static bool is_present(const struct composition *composition, const struct slot *slot)
{
    return slot->original || composition->fillings[slot->number].is_wanted;
}

static bool is_lacking(const struct composition *composition, const struct slot *slot)
{
    uint32_t count = 0;

    for (const struct slot *sibling = slot->parent->first; sibling; sibling = sibling->next)
        count += (!slot->name || sibling->element == slot->element) &&
                 (is_present(composition, sibling) || composition->fillings[sibling->number].node);
    return count < slot->element->least;
}

static struct node *new_node(const struct composition *composition, const struct slot *slot)
{
    const struct entry *entry = composition->fillings[slot->number].class_entry;
    const enum model_class class =
        entry && slot->is_new ? class_named(entry->cell->text, entry->cell->length) : CLASS_NONE;

    if (!class_is_a(class, CLASS_SUBMODEL_ELEMENT) || (slot->first && !holds_elements(class)))
        return node_copy(composition->arena, slot->prototype);

    struct node *node =
        instance_of_element(composition->arena, slot->element, (struct instance_wish){slot->name, class});

    slot_mark(slot, node);
    return node;
}

static struct node *build(struct composition *composition, const struct slot *owner)
{
    struct node *node = composition->fillings[owner->number].node = new_node(composition, owner);
    struct node *last = NULL;

    for (const struct concept_use *use = owner->concepts; use; use = use->next)
        composition->uses_concept[use->number] = true;
    for (const struct slot *slot = owner->first; slot; slot = slot->next) {
        if (!is_present(composition, slot) && !(slot->is_demanded && is_lacking(composition, slot)))
            continue;

        struct node *child = build(composition, slot);

        instance_adopt(composition->arena, node, child, slot->element, last);
        last = child;
    }
    return node;
}

static const char *spell(void *context, enum xsd_type type, const char *text, struct error *error)
{
    const struct assignment *assignment = context;
    const struct composition *composition = assignment->composition;
    const struct template_element *element = assignment->entry->target.slot->element;
    const struct cell *whole = assignment->entry->cell;
    const struct cell part = {text, strlen(text), CELL_TEXT};
    struct buffer value = {0};
    /* Its portable stand-in would take more. */
    const bool is_narrower = element && element->value_type == XSD_UNSIGNED_INT && xsd_is_numeric(type);
    const bool done = cell_read(text_equals(whole->text, text) ? whole : &part,
                                is_narrower ? XSD_UNSIGNED_INT : type, composition->style, &value, error);
    const char *spelt = done ? arena_keep(composition->arena, buffer_text(&value)) : NULL;

    buffer_free(&value);
    return spelt;
}

static bool find_in_submodels(void *context, const char *text, const struct reference_key **keys)
{
    const struct composition *composition = ((const struct assignment *)context)->composition;
    bool is_here = false;

    for (const struct slot *slot = composition->plan->root.first; slot && !*keys; slot = slot->next)
        is_here |=
            reference_keys_within(composition->arena, composition->fillings[slot->number].node, text, keys);
    return is_here;
}

static bool assign_entry(struct assignment *assignment, struct node *node, struct error *error)
{
    const struct entry *entry = assignment->entry;
    const char *steps = entry->target.steps;

    if (entry->json)
        return assign_json(&assignment->assigner, node, steps, entry->json, error);
    if (entry->cell->kind == CELL_FAULT)
        return spell(assignment, XSD_STRING, entry->cell->text, error) != NULL;
    if (text_equals(steps, "#modelType"))
        return text_equals(entry->cell->text, class_name((enum model_class)node->class)) ||
               error_set(error, STATUS_INVALID, "this element can only be of the class %s",
                         class_name((enum model_class)node->class));
    if (text_equals(steps, "#valueType") && value_type_meant(entry->cell->text))
        return assign_text(&assignment->assigner, node, steps,
                           arena_printf(assignment->assigner.arena, "xs:%s",
                                        xsd_type_name(value_type_meant(entry->cell->text))),
                           error);
    return assign_text(&assignment->assigner, node, steps, entry->cell->text, error);
}

static void set_field(const struct composition *composition, struct node *node, const char *steps,
                      const char *text)
{
    struct error unused;

    assign_text(&(struct assigner){.arena = composition->arena, .versions = composition->plan->versions},
                node, steps, text, &unused);
}

/* The template or the model of --like states the type of its own file, which may be of another kind. */
static bool keeps_content_type(const struct slot *slot, const char *path)
{
    const struct node *model = slot->original ? slot->original : slot->element ? slot->element->node : NULL;
    const char *example = node_field_text(model, FIELD_VALUE);

    return text_equals(media_type_guess(path), UNKNOWN_MEDIA_TYPE) &&
           (!reference_local_path(path) || !*part_extension(path) ||
            (example && text_equals_ignoring_case(part_extension(example), part_extension(path))));
}

/* What follows from a value, unless a column says it. */
static void conclude(const struct composition *composition, const struct entry *entry,
                     const struct filling *filling)
{
    struct node *node = filling->node;
    const char *path = node->class == CLASS_FILE ? node_field_text(node, FIELD_VALUE) : NULL;
    const char *value_type = node_field_text(node, FIELD_VALUE_TYPE);

    if (path && !filling->has_content_type && !*entry->target.steps &&
        !keeps_content_type(entry->target.slot, path))
        set_field(composition, node, "#contentType", media_type_guess(path));
    if (node->class == CLASS_ENTITY && !filling->has_entity_type &&
        (node_field(node, FIELD_GLOBAL_ASSET_ID) || node_field(node, FIELD_SPECIFIC_ASSET_IDS)))
        set_field(composition, node, "#entityType", "SelfManagedEntity");
    if (value_type && !entry->target.slot->name && !node->index)
        set_field(composition, node->parent->parent, "#valueTypeListElement", value_type);
}

static void apply(struct composition *composition, const struct entry *entry)
{
    const struct slot *slot = entry->target.slot;
    struct filling *filling = &composition->fillings[slot->number];
    struct assignment assignment = {composition, entry,
                                    .assigner = {composition->arena, composition->plan->versions,
                                                 composition->plan->options->language, &assignment, spell,
                                                 find_in_submodels}};
    struct error error;

    if (!filling->node)
        return;
    if (slot->is_new && !filling->has_value_type && node_field(filling->node, FIELD_VALUE_TYPE) &&
        (node_is(entry->json, NODE_NUMBER) || node_is(entry->json, NODE_BOOLEAN)))
        set_field(composition, filling->node, "#valueType",
                  entry->json->kind == NODE_NUMBER ? "xs:double" : "xs:boolean");
    if (assign_entry(&assignment, filling->node, &error)) {
        conclude(composition, entry, filling);
        return;
    }
    filling->is_faulty = true;
    row_complain(composition->row, composition->complaints,
                 entry->column ? entry->column : slot_path(composition->complaints, slot), error.message)
        ->is_general = entry->is_constant;
}

/* Within the copy, what led to the model of --like leads to the copy. */
static void redirect(const struct composition *composition, struct node *node, const char *asset_id)
{
    const struct plan *plan = composition->plan;

    edit_foreach (child, node)
        redirect(composition, child, asset_id);
    if (!node_text(node) || !(node->field == FIELD_GLOBAL_ASSET_ID ||
                              (node->field == FIELD_VALUE && node->parent->class == CLASS_KEY &&
                               node->parent->parent->parent->field != FIELD_SEMANTIC_ID)))
        return;
    if (text_equals(node->text, node_field_text(node_field(plan->like_shell, FIELD_ASSET_INFORMATION),
                                                FIELD_GLOBAL_ASSET_ID)))
        edit_set_text(node, asset_id);
    else if (text_equals(node->text, node_text(node_id(plan->like_shell))))
        edit_set_text(node, node_text(node_id(composition->shell)));
    for (const struct slot *slot = plan->root.first; slot; slot = slot->next)
        if (text_equals(node->text, node_text(node_id(slot->original))))
            edit_set_text(node, node_text(node_id(composition->fillings[slot->number].node)));
}

/* The specific ids are those of another asset. */
static void inherit(struct arena *arena, struct node *object, const struct node *original)
{
    node_foreach (member, original)
        if (member->field == FIELD_ASSET_KIND && node_text(member))
            edit_set(arena, object, FIELD_ASSET_KIND, member->text);
        else if (member->field != FIELD_SPECIFIC_ASSET_IDS && !node_field(object, (enum field)member->field))
            edit_append(object, node_copy(arena, member), (enum field)member->field);
}

static void add_shell(struct composition *composition, const char *asset_id)
{
    const struct plan *plan = composition->plan;
    const struct node *items[NEW_SHELL_ITEMS];
    struct new_shell shell = {0};
    struct error unused; /* the id is known to be usable */

    for (const struct slot *slot = plan->root.first; slot; slot = slot->next)
        new_shell_refer(&shell, composition->fillings[slot->number].node);
    new_shell_build(&shell, asset_id, NULL, V3_X, items, &unused);
    composition->shell = node_copy(composition->arena, items[0]);
    new_shell_free(&shell);
    if (!plan->like_shell)
        return;
    inherit(composition->arena, composition->shell, plan->like_shell);
    inherit(composition->arena, edit_field(composition->shell, FIELD_ASSET_INFORMATION),
            node_field(plan->like_shell, FIELD_ASSET_INFORMATION));
    slot_mark(&plan->root, composition->shell);
    edit_bind(schema_for(V3_X), composition->shell, CLASS_ASSET_ADMINISTRATION_SHELL);
}

void compose(struct composition *composition, const char *asset_id)
{
    const struct plan *plan = composition->plan;
    struct arena *arena = composition->arena;
    const char *separator = !strchr(asset_id, '/') ? ":" : text_ends_with(asset_id, "/") ? "" : "/";

    composition->fillings = zeroed(arena, plan->slot_count * sizeof *composition->fillings);
    composition->uses_concept = zeroed(arena, plan->concept_count + 1);
    memset(composition->uses_concept, true, plan->like_concept_count);
    survey(composition);
    for (const struct slot *slot = plan->root.first; slot; slot = slot->next) {
        struct node *submodel = build(composition, slot);

        edit_set(arena, submodel, FIELD_ID, arena_printf(arena, "%s%s%s", asset_id, separator, slot->name));
        edit_bind(schema_for(V3_X), submodel, CLASS_SUBMODEL);
    }
    add_shell(composition, asset_id);
    for (const struct slot *slot = plan->root.first; slot; slot = slot->next)
        if (slot->original)
            redirect(composition, composition->fillings[slot->number].node, asset_id);
    /* A value is read by its type, so that comes first. */
    for (int is_value = 0; is_value < 2; is_value++)
        for (const struct entry *entry = composition->row->entries; entry; entry = entry->next)
            if (describes(entry) != is_value)
                apply(composition, entry);
}

const struct slot *composition_slot(const struct composition *composition, struct position position)
{
    const struct plan *plan = composition->plan;

    return position.line == 1 && position.column < plan->slot_count ? plan->slots[position.column] : NULL;
}

struct complaint *composition_complain(struct composition *composition, const struct slot *slot,
                                       const char *text)
{
    const struct entry *entry = slot ? composition->fillings[slot->number].entry : NULL;
    const char *column = entry ? entry->column : slot ? slot->column : NULL;
    struct complaint *complaint =
        row_complain(composition->row, composition->complaints,
                     column || !slot ? column : slot_path(composition->complaints, slot), text);

    complaint->is_general = entry ? entry->is_constant : slot && slot->original;
    return complaint;
}
