#include "jobs/fill/json_row.h"

#include "base/escape.h"
#include "doc/value_only.h"
#include "model/portable.h"

struct reading {
    struct plan *plan;
    struct arena *arena;
    struct row *row;
};

static bool has_only(const struct node *object, const char *one, const char *other)
{
    node_foreach (member, object)
        if (!text_equals(node_name(member), one) && !text_equals(node_name(member), other))
            return false;
    return node_first(object) != NULL;
}

static bool is_translation(const struct node *json)
{
    const struct node *text = node_is(json, NODE_OBJECT) && json->length == 1 ? json->first : NULL;

    return node_text(text) && is_portable_language(node_name(text), strlen(node_name(text)));
}

/* For a new element. CLASS_NONE leaves it to the template. */
static enum model_class class_by_shape(const struct node *json)
{
    if (json->kind == NODE_ARRAY)
        return is_translation(json->first) ? CLASS_MULTI_LANGUAGE_PROPERTY : CLASS_SUBMODEL_ELEMENT_LIST;
    if (json->kind != NODE_OBJECT)
        return CLASS_NONE;
    if (has_only(json, "min", "max"))
        return CLASS_RANGE;
    if (has_only(json, "first", "second"))
        return CLASS_RELATIONSHIP_ELEMENT;
    if (node_member(json, "keys") && has_only(json, "type", "keys"))
        return CLASS_REFERENCE_ELEMENT;
    if (node_member(json, "contentType") && has_only(json, "contentType", "value"))
        return CLASS_FILE;
    return node_member(json, "entityType") ? CLASS_ENTITY : CLASS_SUBMODEL_ELEMENT_COLLECTION;
}

static void on_fault(void *context, void *slot, const struct node *json, const char *message)
{
    const struct reading *reading = context;

    (void)json;
    row_complain(reading->row, reading->arena, slot_path(reading->arena, slot), message);
}

static struct valued_element on_child(void *context, void *owner, const struct path_step *step,
                                      const struct node *json)
{
    const struct reading *reading = context;
    struct error error;

    if (json->kind == NODE_NULL)
        return (struct valued_element){0};

    struct slot *slot = header_step(reading->plan, owner, step, class_by_shape(json), &error);

    if (!slot)
        on_fault(context, owner, json, error.message);
    return (struct valued_element){slot, slot && slot->class ? slot->class : CLASS_PROPERTY};
}

static void on_value(void *context, void *element, const char *steps, const struct node *json)
{
    const struct reading *reading = context;
    struct slot *slot = element;
    const char *tag = *steps == '@' ? steps + 1
                      : !*steps && slot->class == CLASS_MULTI_LANGUAGE_PROPERTY
                          ? reading->plan->options->language
                          : NULL;
    const char *own = tag                            ? language_steps(reading->arena, tag)
                      : text_equals(steps, "#value") ? ""
                                                     : arena_keep(reading->arena, steps);

    if (json->kind != NODE_NULL && !node_says(json, ""))
        row_add(reading->row, reading->arena, (struct entry){.target = {slot, own}, .json = json});
}

static struct slot *submodel_named(const struct plan *plan, const char *name, struct suggestion *meant)
{
    for (struct slot *slot = plan->root.first; slot; slot = slot->next) {
        if (header_names_agree(name, slot->name))
            return slot;
        suggestion_offer(meant, slot->name);
    }
    return NULL;
}

/* The sources of drop-ins do not count, since the second reading may be without them. */
static struct slot *only_submodel(const struct plan *plan)
{
    struct slot *only = NULL;

    if (plan->root.first == plan->root.last)
        return plan->root.first;
    for (struct slot *slot = plan->root.first; slot; slot = slot->next) {
        if (only && !slot->is_source)
            return NULL;
        only = slot->is_source ? only : slot;
    }
    return only;
}

static bool names_submodels(const struct plan *plan, const struct node *json)
{
    node_foreach (member, json)
        if (!submodel_named(plan, node_name(member), &(struct suggestion){.word = node_name(member)}))
            return false;
    return json->length != 0;
}

void json_row_read(struct plan *plan, struct arena *arena, const struct node *json, struct row *row)
{
    struct reading reading = {plan, arena, row};
    const struct value_only_handler handler = {&reading, on_child, on_value, on_fault};
    struct slot *only = only_submodel(plan);

    if (json->kind != NODE_OBJECT) {
        row_complain(row, arena, NULL, "it is not an object; write {\"Submodel\":{\"Element\":\"value\"}}");
        row->is_broken = true;
        return;
    }
    if (only && !names_submodels(plan, json)) {
        value_only_read(&handler, (struct valued_element){only, CLASS_SUBMODEL}, json);
        return;
    }
    node_foreach (member, json) {
        struct suggestion meant = {.word = node_name(member)};
        struct slot *submodel = submodel_named(plan, meant.word, &meant);

        if (submodel)
            value_only_read(&handler, (struct valued_element){submodel, CLASS_SUBMODEL}, member);
        else
            row_complain(row, arena, NULL,
                         arena_printf(arena, "no submodel is called %s%s%s%s", quote(meant.word).text,
                                      meant.best ? "; did you mean " : "", meant.best ? meant.best : "",
                                      meant.best ? "?" : ""));
    }
}
