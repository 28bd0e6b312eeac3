#include "doc/edit.h"

#include "doc/bind.h"

struct node *edit_field(struct node *object, enum field field)
{
    edit_foreach (member, node_is(object, NODE_OBJECT) ? object : NULL)
        if (member->field == field)
            return member;
    return NULL;
}

void edit_append(struct node *container, struct node *child, enum field field)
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

struct node *edit_add(struct arena *arena, struct node *container, enum field field, enum node_kind kind)
{
    struct node *child = node_new(arena, kind, container, container->position);

    if (kind > NODE_ARRAY)
        child->text = "";
    edit_append(container, child, field);
    return child;
}

static bool is_another(void *removed, struct node *child)
{
    return child != removed;
}

void edit_remove(struct node *child)
{
    if (child)
        edit_filter(child->parent, is_another, child);
}

void edit_filter(struct node *container, bool (*keep)(void *context, struct node *child), void *context)
{
    if (!edit_first(container))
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

void edit_set_text(struct node *node, const char *text)
{
    node->kind = NODE_STRING;
    node->text = text;
    node->length = (uint32_t)strlen(text);
    node->class = CLASS_NONE;
    node->flags = 0;
}

struct node *edit_set(struct arena *arena, struct node *object, enum field field, const char *text)
{
    struct node *member = edit_field(object, field);

    if (!member)
        member = edit_add(arena, object, field, NODE_STRING);
    edit_set_text(member, text);
    return member;
}

void edit_replace(struct node *node, const struct node *value)
{
    const struct node kept = *node;

    *node = *value;
    node->next = kept.next;
    node->parent = kept.parent;
    node->name = kept.name;
    node->field = kept.field;
    node->row = kept.row;
    node->index = kept.index;
    edit_foreach (child, node)
        child->parent = node;
}

struct node *edit_wrap(struct arena *arena, struct node *node, enum node_kind kind, enum field field)
{
    struct node *child = node_new(arena, kind, node, node->position);

    edit_replace(child, node);
    child->field = (uint8_t)field;
    edit_replace(node, &(struct node){
                           .kind = (uint8_t)kind, .first = child, .length = 1, .position = child->position});
    return child;
}

void edit_renumber(struct node *root)
{
    if (root->kind > NODE_ARRAY)
        return;
    root->length = 0;
    edit_foreach (child, root) {
        child->index = root->length++;
        edit_renumber(child);
    }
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
    edit_foreach (child, node) {
        child->index = node->length++;
        unbind(child);
    }
}

void edit_bind(const struct schema *schema, struct node *root, enum model_class place)
{
    unbind(root);
    bind_object(schema, root, place);
}

struct node *node_copy(struct arena *arena, const struct node *original)
{
    struct node *copy = arena_allocate(arena, sizeof *copy);
    struct node **link = &copy->first;

    *copy = *original;
    copy->parent = copy->next = NULL;
    copy->name = original->field == FIELD_UNKNOWN && original->name
                     ? arena_copy(arena, original->name, strlen(original->name))
                     : NULL;
    if (original->kind > NODE_ARRAY)
        copy->text = arena_copy(arena, original->text, original->length);
    node_foreach (child, original) {
        *link = node_copy(arena, child);
        (*link)->parent = copy;
        link = &(*link)->next;
    }
    return copy;
}

bool node_is_void(const struct node *node)
{
    node_foreach (child, node)
        if (!node_is_void(child))
            return false;
    return !node || node->kind <= NODE_ARRAY || node->kind == NODE_NULL || node_says(node, "");
}
