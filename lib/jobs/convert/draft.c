#include "jobs/convert/draft.h"

#include "base/utf8.h"
#include "doc/path.h"

#include <stdio.h>

static struct node *copy_tree(struct arena *arena, const struct node *original, struct node *parent)
{
    struct node *copy = arena_allocate(arena, sizeof *copy);
    struct node **link = &copy->first;

    *copy = *original;
    copy->parent = parent;
    copy->next = NULL;
    node_foreach (child, original) {
        *link = copy_tree(arena, child, copy);
        link = &(*link)->next;
    }
    return copy;
}

struct node *draft_start(struct draft *draft, const struct node *original)
{
    arena_reset(&draft->arena);
    map_free(&draft->names);
    return copy_tree(&draft->arena, original, original->parent);
}

static void unbind(struct node *node)
{
    node->row = NULL;
    node->class = CLASS_NONE;
    node->code = 0;
    node->flags &= NODE_PLAIN | NODE_RETYPED;
    if (node->kind > NODE_ARRAY)
        return;
    node->length = 0;
    draft_foreach (child, node) {
        child->index = node->length++;
        unbind(child);
    }
}

void draft_bind(const struct draft *draft, struct node *root, enum model_class place)
{
    unbind(root);
    bind_object(schema_for(draft->target), root, place);
}

void draft_free(struct draft *draft)
{
    arena_free(&draft->arena);
    map_free(&draft->names);
}

void draft_tell(struct draft *draft, enum change change, const struct node *node, const char *format, ...)
{
    va_list arguments;

    if (!draft->tell)
        return;
    va_start(arguments, format);
    draft->tell(draft->context, change, node, arena_vprintf(&draft->arena, format, arguments));
    va_end(arguments);
}

struct quoted draft_where(const struct node *node)
{
    struct buffer path = {0};
    struct quoted text;

    path_add_fields(&path, node);
    snprintf(text.text, sizeof text.text, "%s%s", path.length ? "" : "the ",
             path.length ? path.data : class_name((enum model_class)node->class));
    buffer_free(&path);
    return text;
}

struct node *draft_field(struct node *object, enum field field)
{
    draft_foreach (member, node_is(object, NODE_OBJECT) ? object : NULL)
        if (member->field == field)
            return member;
    return NULL;
}

void draft_append(struct node *container, struct node *child, enum field field)
{
    struct node **link = &container->first;

    while (*link)
        link = &(*link)->next;
    *link = child;
    child->next = NULL;
    child->parent = container;
    child->field = (uint8_t)field;
    child->index = container->length++;
}

struct node *draft_add(struct draft *draft, struct node *container, enum field field, enum node_kind kind)
{
    struct node *child = node_new(&draft->arena, kind, container, container->position);

    if (kind > NODE_ARRAY)
        child->text = "";
    draft_append(container, child, field);
    return child;
}

static bool is_another(void *removed, struct node *child)
{
    return child != removed;
}

void draft_remove(struct node *child)
{
    if (child)
        draft_filter(child->parent, is_another, child);
}

void draft_filter(struct node *container, bool (*keep)(void *context, struct node *child), void *context)
{
    if (!draft_first(container))
        return;
    for (struct node **link = &container->first; *link;) {
        if (keep(context, *link)) {
            link = &(*link)->next;
        } else {
            *link = (*link)->next;
            container->length--;
        }
    }
}

void draft_set_text(struct node *node, const char *text)
{
    node->kind = NODE_STRING;
    node->text = text;
    node->length = (uint32_t)strlen(text);
    node->class = CLASS_NONE;
    node->flags = 0;
}

struct node *draft_set(struct draft *draft, struct node *object, enum field field, const char *text)
{
    struct node *member = draft_field(object, field);

    if (!member)
        member = draft_add(draft, object, field, NODE_STRING);
    draft_set_text(member, text);
    return member;
}

void draft_set_class(struct draft *draft, struct node *object, enum model_class class)
{
    object->class = (uint8_t) class;
    object->flags |= NODE_RETYPED;
    draft_set(draft, object, FIELD_MODEL_TYPE, class_name(class));
}

void draft_replace(struct node *node, const struct node *value)
{
    const struct node kept = *node;

    *node = *value;
    node->next = kept.next;
    node->parent = kept.parent;
    node->name = kept.name;
    node->field = kept.field;
    node->row = kept.row;
    node->index = kept.index;
    draft_foreach (child, node)
        child->parent = node;
}

struct node *draft_wrap(struct draft *draft, struct node *node, enum node_kind kind, enum field field)
{
    struct node *child = node_new(&draft->arena, kind, node, node->position);

    draft_replace(child, node);
    child->field = (uint8_t)field;
    draft_replace(node, &(struct node){
                            .kind = (uint8_t)kind, .first = child, .length = 1, .position = child->position});
    return child;
}

/* Returns the last number that was tried after this name, or NULL where the name was free. */
static size_t *claim(struct draft *draft, const void *scope, const char *name)
{
    const size_t length = sizeof scope + strlen(name);
    char *key = arena_allocate(&draft->arena, length);
    size_t *number = arena_allocate(&draft->arena, sizeof *number);

    memcpy(key, (const void *)&scope, sizeof scope);
    memcpy(key + sizeof scope, name, length - sizeof scope);
    *number = 1;
    return map_add(&draft->names, key, length, number);
}

bool draft_claim_name(struct draft *draft, const void *scope, const char *name)
{
    return !claim(draft, scope, name);
}

const char *draft_cut(struct draft *draft, const char *text, size_t characters)
{
    size_t length = 0;

    while (text[length] && (utf8_is_continuation(text[length]) || characters--))
        length++;
    return arena_copy(&draft->arena, text, length);
}

const char *draft_unique_name(struct draft *draft, const void *scope, const char *name, size_t longest)
{
    enum { SUFFIX_ROOM = 10 };
    const char *unique = draft_cut(draft, name, longest);

    if (!claim(draft, scope, unique))
        return unique;

    /* The count is kept with the stem, which many long names may share. */
    const char *stem = arena_printf(&draft->arena, "%s_", draft_cut(draft, name, longest - SUFFIX_ROOM));
    const void *stems = (const char *)scope + 1;
    size_t *number = claim(draft, stems, stem);

    if (!number)
        number = claim(draft, stems, stem);
    do
        unique = arena_printf(&draft->arena, "%s%zu", stem, ++*number);
    while (claim(draft, scope, unique));
    return unique;
}

bool node_is_void(const struct node *node)
{
    node_foreach (child, node)
        if (!node_is_void(child))
            return false;
    return !node || node->kind <= NODE_ARRAY || node->kind == NODE_NULL || node_says(node, "");
}
