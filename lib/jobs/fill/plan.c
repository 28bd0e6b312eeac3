#include "jobs/fill/plan.h"

#include "base/memory.h"
#include "check/template/match.h"
#include "doc/edit.h"
#include "doc/elements.h"
#include "doc/path.h"

#include <stdlib.h>

static struct slot *add_slot(struct plan *plan, struct slot *owner, struct slot content)
{
    struct slot *slot = arena_allocate(&plan->arena, sizeof *slot);

    *slot = content;
    slot->parent = owner;
    slot->number = (uint32_t)plan->slot_count;
    slot->is_checked |= owner->is_checked;
    *(owner->last ? &owner->last->next : &owner->first) = slot;
    owner->last = slot;
    plan->slots = grow_array(plan->slots, &plan->slot_capacity, plan->slot_count + 1, sizeof(struct slot *));
    plan->slots[plan->slot_count++] = slot;
    return slot;
}

/* Leaves the key in the arena. */
static const char *key_of(struct plan *plan, const struct slot *owner, const char *name, uint32_t index)
{
    return name ? arena_printf(&plan->arena, "%u.%s", (unsigned)owner->number, name)
                : arena_printf(&plan->arena, "%u[%u", (unsigned)owner->number, (unsigned)index);
}

static struct slot *add_child(struct plan *plan, struct slot *owner, struct slot content)
{
    const char *key = key_of(plan, owner, content.name, content.index);
    struct slot *slot = add_slot(plan, owner, content);

    map_add(&plan->children, key, strlen(key), slot);
    return slot;
}

/* The model of --like may have named its instances in any way. */
static struct slot *original_instance(struct slot *owner, const struct hop *hop)
{
    uint32_t count = 0;

    for (struct slot *slot = owner->original ? owner->first : NULL; slot; slot = slot->next)
        if (slot->original && slot->element == hop->element && count++ == hop->index)
            return slot;
    return NULL;
}

static size_t depth_of(const struct slot *slot)
{
    return slot ? 1 + depth_of(slot->parent) : 0;
}

struct slot *plan_child(struct plan *plan, struct slot *owner, const struct hop *hop)
{
    const struct arena_mark mark = arena_mark(&plan->arena);
    const bool is_counted = !hop->name && hop->element && owner->class != CLASS_SUBMODEL_ELEMENT_LIST;
    const char *name = is_counted ? instance_name(&plan->arena, hop->element, hop->index) : hop->name;
    const char *key = key_of(plan, owner, name, hop->index);
    struct slot *slot = is_counted ? original_instance(owner, hop) : NULL;

    if (!slot)
        slot = map_get(&plan->children, key, strlen(key));
    if (slot || plan->is_settled || plan->slot_count >= SLOT_LIMIT || depth_of(owner) > DEEPEST_SLOT) {
        arena_rewind(&plan->arena, mark);
        return slot;
    }
    return add_child(plan, owner,
                     (struct slot){.element = hop->element,
                                   .name = name ? arena_keep(&plan->arena, name) : NULL,
                                   .index = hop->index,
                                   .class = hop->class,
                                   .is_new = !hop->element || hop->element->arbitrary});
}

static void add_originals(struct plan *plan, struct slot *owner, struct matcher *matcher)
{
    const struct scope *scope = owner->element ? owner->element->content : NULL;
    const bool is_list = owner->class == CLASS_SUBMODEL_ELEMENT_LIST;
    /* Without a template, the elements were compiled from the model itself. */
    const struct template_element *twin = scope ? scope->first : NULL;
    uint32_t index = 0;

    element_foreach (child, owner->original) {
        const char *name = node_field_text(child, FIELD_ID_SHORT);
        const struct template_element *element =
            !scope || !owner->is_checked ? twin
            : is_list                    ? match_list_item(matcher, scope, owner->original, child)
                      : match_element(matcher, scope, NULL, owner->original, child).element;
        const struct slot content = {.element = element,
                                     .name = is_list ? NULL
                                             : name  ? name
                                                     : "",
                                     .index = index++,
                                     .class = (enum model_class)child->class,
                                     .original = child};

        add_originals(plan, add_child(plan, owner, content), matcher);
        twin = twin ? twin->next : NULL;
    }
}

/* Submodels that share an idShort are numbered, so that each has paths of its own. */
static struct slot *add_submodel(struct plan *plan, const struct template *template, const char *name)
{
    const char *free_name = name;

    for (unsigned number = 2;; number++) {
        const char *key = key_of(plan, &plan->root, free_name, 0);

        if (!map_get(&plan->children, key, strlen(key)))
            break;
        free_name = arena_printf(&plan->arena, "%s_%u", name, number);
    }
    return add_child(
        plan, &plan->root,
        (struct slot){.element = &template->submodel, .name = free_name, .class = CLASS_SUBMODEL});
}

static size_t add_concept(struct plan *plan, const struct node *concept)
{
    const struct node *id = node_id(concept);
    size_t *number = arena_allocate(&plan->arena, sizeof *number);
    const size_t *known =
        node_text(id) ? map_add(&plan->concept_numbers, id->text, id->length, number) : NULL;

    if (known)
        return *known;
    plan->concepts = grow_array(plan->concepts, &plan->concept_capacity, plan->concept_count + 1,
                                sizeof(const struct node *));
    plan->concepts[plan->concept_count] = concept;
    return *number = plan->concept_count++;
}

static const struct template *shape_of(const struct plan *plan, const struct node *submodel)
{
    for (const struct template *shape = plan->like_shapes->first; shape; shape = shape->next)
        if (text_equals(shape->own_id, node_text(node_id(submodel))))
            return shape;
    return NULL;
}

static bool add_like_submodel(struct plan *plan, const struct node *submodel, struct error *error)
{
    const struct template *template =
        plan->templates ? template_of_submodel(plan->templates, submodel) : NULL;
    const struct template *shape = shape_of(plan, submodel);
    const char *name = node_field_text(submodel, FIELD_ID_SHORT);
    struct matcher matcher = {0};

    if (!shape || !shape->is_example)
        return error_set(error, STATUS_UNUSABLE,
                         "--like needs finished submodels with ids, and %s has others; give a template with "
                         "--template",
                         plan->options->like);

    struct slot *slot =
        add_submodel(plan, template ? template : shape, name ? name : shape->submodel.instance_name);

    slot->original = submodel;
    slot->is_checked = template != NULL;
    add_originals(plan, slot, &matcher);
    matcher_free(&matcher);
    return true;
}

static bool load_like(struct plan *plan, struct error *error)
{
    const struct fill_options *options = plan->options;
    struct string_list paths = {0};

    if (!load_environment(&plan->like, options->like, options->limits, options->note, error))
        return false;
    if (!(plan->like.versions & V3_X))
        return error_set(error, STATUS_INVALID, "%s is not of metamodel 3.x; upgrade it with aas-convert",
                         options->like);

    const struct node *shells = node_list(plan->like.environment, FIELD_ASSET_ADMINISTRATION_SHELLS);

    if (shells && shells->length > 1)
        return error_set(error, STATUS_INVALID, "%s has several shells; take one out with aas-filter",
                         options->like);
    if (!node_first(node_list(plan->like.environment, FIELD_SUBMODELS)))
        return error_set(error, STATUS_UNUSABLE, "--like: %s holds no submodel", options->like);
    string_list_add(&paths, options->like);
    plan->like_shapes = template_set_load_whole(&paths, options->limits, options->note, error);
    string_list_free(&paths);
    plan->like_shell = node_first(shells);
    plan->versions = plan->like.versions;
    edit_foreach (concept, edit_field(plan->like.environment, FIELD_CONCEPT_DESCRIPTIONS)) {
        slot_mark(&plan->root, concept);
        add_concept(plan, concept);
    }
    plan->like_concept_count = plan->concept_count;
    node_foreach (submodel, node_list(plan->like.environment, FIELD_SUBMODELS))
        if (!plan->like_shapes || !add_like_submodel(plan, submodel, error))
            return false;
    return plan->like_shapes != NULL;
}

static bool is_in_use(const struct plan *plan, const struct template *template)
{
    for (const struct slot *slot = plan->root.first; slot; slot = slot->next)
        if (slot->element == &template->submodel)
            return true;
    return false;
}

bool plan_load(struct plan *plan, const struct fill_options *options, struct error *error)
{
    *plan = (struct plan){.options = options, .root.number = UINT32_MAX, .versions = V3_0};
    if (options->templates.count) {
        plan->templates = template_set_load_whole(&options->templates, options->limits, options->note, error);
        if (!plan->templates)
            return false;
        if (plan->templates->version)
            plan->versions = plan->templates->version;
    }
    if (options->like && !load_like(plan, error))
        return false;
    if (options->version)
        plan->versions = options->version;
    for (const struct template *template = plan->templates ? plan->templates->first : NULL; template;
         template = template->next) {
        if (is_in_use(plan, template))
            continue;

        struct slot *slot = add_submodel(plan, template, template->submodel.instance_name);

        slot->prototype = instance_of_submodel(&plan->arena, template);
        slot->is_checked = true;
        slot->is_source = template->is_source;
    }
    return true;
}

void plan_free(struct plan *plan)
{
    template_set_free(plan->templates);
    template_set_free(plan->like_shapes);
    if (plan->options->like)
        loaded_free(&plan->like);
    map_free(&plan->children);
    map_free(&plan->concept_numbers);
    free(plan->slots);
    free(plan->concepts);
    arena_free(&plan->arena);
}

uint32_t plan_least(const struct plan *plan, const struct template_element *element)
{
    const bool *ignored = plan->options->ignored;

    return element->arbitrary || element->alternative || ignored[RULE_TEMPLATE_MISSING] ||
                   (element->is_cardinality_guessed && ignored[RULE_TEMPLATE_CARDINALITY])
               ? 0
               : element->least;
}

static bool repeats_ancestor(const struct slot *owner, const struct template_element *element)
{
    return owner && (owner->element == element || repeats_ancestor(owner->parent, element));
}

static bool add_demanded(struct plan *plan, struct slot *owner)
{
    const struct scope *scope = owner->is_checked && owner->element ? owner->element->content : NULL;
    const bool is_list = owner->class == CLASS_SUBMODEL_ELEMENT_LIST;

    for (const struct template_element *element = scope ? scope->first : NULL; element;
         element = is_list ? NULL : element->next) {
        for (uint32_t i = 0; i < plan_least(plan, element) && !repeats_ancestor(owner, element); i++) {
            struct slot *slot = plan_child(plan, owner, &(struct hop){element, NULL, i, element->class});

            if (!slot)
                return false;
            slot->is_demanded = true;
        }
    }
    return true;
}

/* That of the template, so that the order of the columns does not show. New names keep theirs. */
static int compare_slots(const void *one_slot, const void *other_slot)
{
    const struct slot *one = *(struct slot *const *)one_slot;
    const struct slot *other = *(struct slot *const *)other_slot;
    const struct slot *const both[] = {one, other};
    uint64_t ranks[2];

    for (size_t i = 0; i < 2; i++) {
        const struct slot *slot = both[i];
        const uint64_t place = !slot->name || slot->original ? 0
                               : slot->is_new                ? UINT32_MAX
                                                             : slot->element->number + 1;

        ranks[i] = place << 32 | slot->index;
    }
    return ranks[0] != ranks[1] ? (ranks[0] < ranks[1] ? -1 : 1) : one->number < other->number ? -1 : 1;
}

static void sort_children(struct slot *owner)
{
    size_t count = 0;

    for (const struct slot *slot = owner->first; slot; slot = slot->next)
        count++;
    if (count < 2)
        return;

    struct slot **order = xcalloc(count + 1, sizeof(struct slot *));

    count = 0;
    for (struct slot *slot = owner->first; slot; slot = slot->next)
        order[count++] = slot;
    qsort(order, count, sizeof(struct slot *), compare_slots);
    for (size_t i = 0; i < count; i++)
        order[i]->next = order[i + 1];
    owner->first = order[0];
    owner->last = order[count - 1];
    free(order);
}

void slot_mark(const struct slot *slot, struct node *node)
{
    node->position = (struct position){1, slot->number};
    edit_foreach (child, node)
        slot_mark(slot, child);
}

static struct node *without_elements(struct arena *arena, const struct node *original)
{
    struct node *copy = node_new(arena, NODE_OBJECT, NULL, original->position);

    node_foreach (member, original)
        if (!member->row || !(class_is_a(member->row->class, CLASS_SUBMODEL_ELEMENT) ||
                              member->row->class == CLASS_OPERATION_VARIABLE))
            edit_append(copy, node_copy(arena, member), (enum field)member->field);
    copy->class = original->class;
    return copy;
}

static void use_concept(struct plan *plan, struct slot *slot, const struct node *reference)
{
    node_foreach (key, plan->templates && !slot->original ? node_list(reference, FIELD_KEYS) : NULL) {
        const struct node *concept = instance_concept(plan->templates, node_field_text(key, FIELD_VALUE));

        if (!concept)
            continue;

        struct concept_use *use = arena_allocate(&plan->arena, sizeof *use);

        *use = (struct concept_use){slot->concepts, add_concept(plan, concept)};
        slot->concepts = use;
    }
}

static void make_prototype(struct plan *plan, struct slot *slot)
{
    struct arena *arena = &plan->arena;
    struct node *prototype =
        slot->original ? without_elements(arena, slot->original)
        : slot->prototype
            ? node_copy(arena, slot->prototype)
            : instance_of_element(arena, slot->element, (struct instance_wish){slot->name, slot->class});

    if (slot->class == CLASS_SUBMODEL && !slot->original)
        edit_set(arena, prototype, FIELD_ID_SHORT, slot->name);
    slot_mark(slot, prototype);
    slot->prototype = prototype;
    slot->class = (enum model_class)prototype->class;
    use_concept(plan, slot, node_field(prototype, FIELD_SEMANTIC_ID));
    node_foreach (reference, node_list(prototype, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        use_concept(plan, slot, reference);
}

/* In the order of the tree, which so is that of the concept descriptions. */
static bool settle_below(struct plan *plan, const struct slot *owner)
{
    for (struct slot *slot = owner->first; slot; slot = slot->next) {
        make_prototype(plan, slot);
        if (!add_demanded(plan, slot))
            return false;
        sort_children(slot);
        if (!settle_below(plan, slot))
            return false;
    }
    return true;
}

/* A template that no column fills may have been given only for a drop-in. */
static void drop_mere_sources(struct slot *root)
{
    root->last = NULL;
    for (struct slot **link = &root->first; *link;) {
        if ((*link)->is_source && !(*link)->first) {
            *link = (*link)->next;
        } else {
            root->last = *link;
            link = &(*link)->next;
        }
    }
}

bool plan_settle(struct plan *plan, struct error *error)
{
    drop_mere_sources(&plan->root);
    plan->is_settled = settle_below(plan, &plan->root);
    return plan->is_settled ||
           error_set(error, STATUS_INVALID, "a row would be above the limit of %d elements or %d levels",
                     SLOT_LIMIT, DEEPEST_SLOT);
}

void slot_add_path(struct buffer *out, const struct slot *slot)
{
    if (!slot->parent)
        return;
    slot_add_path(out, slot->parent);
    path_enter(out, slot->name, slot->index);
}
