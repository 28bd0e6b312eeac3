#include "doc/path_search.h"

#include "base/text.h"
#include "doc/edit.h"
#include "doc/elements.h"

static bool fits_id(struct path_trail *trail, const char *pattern, const char *id)
{
    size_t length = id ? strlen(id) : 0;

    if (!length)
        return false;

    const char *start = text_trim(id, &length);

    buffer_clear(&trail->scratch);
    buffer_add(&trail->scratch, start, length);
    return text_equals(pattern, id) || text_equals(pattern, trail->scratch.data) ||
           (strpbrk(pattern, ":#/") && text_fits_stars(pattern, trail->scratch.data, false));
}

/* Takes NULL, a list, and the wrong shapes that real files have, such as the bare id: an element must not
   slip past a filter because its semantic id is faulty. */
static bool fits_reference(struct path_trail *trail, const char *pattern, const struct node *node)
{
    node_foreach (child, node)
        if ((node->kind == NODE_ARRAY || child->field == FIELD_KEYS || child->field == FIELD_VALUE ||
             child->field == FIELD_VALUES) &&
            fits_reference(trail, pattern, child))
            return true;
    return fits_id(trail, pattern, node_text(node));
}

bool path_names(struct path_trail *trail, const char *pattern, const struct node *referable)
{
    const struct node *own = node_field(referable, FIELD_SEMANTIC_ID);
    const struct node *list = referable->parent ? referable->parent->parent : NULL;

    if (node_is_void(own))
        own = node_field(list, FIELD_SEMANTIC_ID_LIST_ELEMENT);
    return text_fits_stars(pattern, buffer_text(&trail->by_index), trail->ignores_case) ||
           text_fits_stars(pattern, buffer_text(&trail->by_name), trail->ignores_case) ||
           fits_reference(trail, pattern, own) ||
           fits_reference(trail, pattern, node_field(referable, FIELD_SUPPLEMENTAL_SEMANTIC_IDS)) ||
           (node_is_a(referable, CLASS_IDENTIFIABLE) &&
            fits_id(trail, pattern, node_text(node_id(referable))));
}

struct walk {
    const struct path_search *search;
    size_t id_length;  /* where the text starts with the identifiable's id; otherwise 0 */
    size_t top_length; /* of the identifiable's step in the trail */
    const struct node *referable;
    size_t count;
};

static void report(struct walk *walk, const struct node *node, const char *missing)
{
    walk->count += !missing;
    if (walk->search->found)
        walk->search->found(walk->search->context, &(struct path_hit){walk->referable, node, missing});
}

static bool could_have(const struct node *node, const char *rest)
{
    struct path_step step;

    if (!path_take_step(&rest, &step))
        return false;
    if (step.kind == STEP_INDEX)
        return node->kind == NODE_ARRAY;
    if (step.kind == STEP_LANGUAGE)
        return !*rest && (node->class == CLASS_MULTI_LANGUAGE_PROPERTY ||
                          (node->kind == NODE_ARRAY && node->row &&
                           class_is_a(node->row->class, CLASS_ABSTRACT_LANG_STRING)));
    return node->kind == NODE_OBJECT && (step.kind == STEP_FIELD) == node_is_a(node, CLASS_REFERABLE) &&
           field_named(step.name, step.length) != FIELD_UNKNOWN;
}

static bool follow(struct walk *walk, const struct node *node, const char *rest);

/* The step is spelt and compared, since a name may hold any sign. */
static bool follow_step(struct walk *walk, const struct node *node, const char *rest,
                        size_t (*enter)(struct buffer *, const struct node *))
{
    struct buffer *path = &walk->search->trail->by_index;
    const size_t before = enter(path, node);
    const size_t length = path->length - before;
    const bool fits = text_starts_with(rest, path->data + before) && strchr(".[#@", rest[length]);

    buffer_set_length(path, before);
    if (!fits)
        return false;
    /* A referable in a field, such as a view, has its own name after that of the field. */
    return (enter == path_enter_field && node_is_a(node, CLASS_REFERABLE) &&
            follow_step(walk, node, rest + length, path_enter_referable)) ||
           follow(walk, node, rest + length);
}

/* Returns whether it has reported anything. */
static bool follow(struct walk *walk, const struct node *node, const char *rest)
{
    const bool is_referable = node_is_a(node, CLASS_REFERABLE);
    bool any = false;

    if (*rest == '@') {
        node_foreach (text, is_referable ? node_list(node, FIELD_VALUE) : node)
            if (text_equals_ignoring_case(node_field_text(text, FIELD_LANGUAGE), rest + 1))
                any |= follow(walk, text, "");
    } else if (is_referable && *rest && *rest != '#') {
        element_foreach (element, node)
            any |= follow_step(walk, element, rest, path_enter_referable);
    } else if (*rest) {
        node_foreach (child, node)
            any |= follow_step(walk, child, rest, path_enter_field);
    }
    if (any || (*rest && !could_have(node, rest)))
        return any;
    report(walk, node, *rest ? rest : NULL);
    return true;
}

static bool head_names(const struct walk *walk, const struct node *referable, size_t length)
{
    struct path_trail *trail = walk->search->trail;

    buffer_clear(&trail->head);
    buffer_add(&trail->head, walk->search->text, length);
    if (path_names(trail, trail->head.data, referable))
        return true;
    if (!walk->id_length || length <= walk->id_length)
        return false;

    const char *below = trail->head.data + walk->id_length;

    return text_fits_stars(below, trail->by_index.data + walk->top_length, trail->ignores_case) ||
           text_fits_stars(below, trail->by_name.data + walk->top_length, trail->ignores_case);
}

/* Any # or @ may be the one that ends the referable's part. */
static void try_referable(struct walk *walk, const struct node *referable)
{
    const char *text = walk->search->text;

    walk->referable = referable;
    if (head_names(walk, referable, strlen(text))) {
        report(walk, referable, NULL);
        return;
    }
    for (const char *rest = strpbrk(text, "#@"); rest; rest = strpbrk(rest + 1, "#@"))
        if (head_names(walk, referable, (size_t)(rest - text)) && follow(walk, referable, rest))
            return;
}

static void visit(struct walk *walk, const struct node *owner)
{
    struct path_trail *trail = walk->search->trail;

    try_referable(walk, owner);
    element_foreach (element, owner) {
        const char *name = node_field_text(element, FIELD_ID_SHORT);
        const size_t by_index = path_enter_referable(&trail->by_index, element);
        const size_t by_name = path_enter(&trail->by_name, name && *name ? name : NULL, element->index);

        visit(walk, element);
        buffer_set_length(&trail->by_index, by_index);
        buffer_set_length(&trail->by_name, by_name);
    }
}

size_t path_find(const struct path_search *search, const struct node *identifiable)
{
    struct path_trail *trail = search->trail;
    const char *id = node_text(node_id(identifiable));
    const char *after_id = id && text_starts_with(search->text, id) ? search->text + strlen(id) : "";
    struct walk walk = {.search = search, .id_length = *after_id == '.' || *after_id == '[' ? strlen(id) : 0};

    if (!node_is_a(identifiable, CLASS_REFERABLE))
        return 0;
    buffer_clear(&trail->by_index);
    buffer_clear(&trail->by_name);
    path_enter_referable(&trail->by_index, identifiable);
    path_enter_referable(&trail->by_name, identifiable);
    walk.top_length = trail->by_index.length;
    visit(&walk, identifiable);
    return walk.count;
}

void path_trail_free(struct path_trail *trail)
{
    buffer_free(&trail->by_index);
    buffer_free(&trail->by_name);
    buffer_free(&trail->head);
    buffer_free(&trail->scratch);
}
