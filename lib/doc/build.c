#include "doc/build.h"

#include "doc/edit.h"

static struct node *new_node(const struct builder *builder, enum field field, enum node_kind kind)
{
    struct node *node = node_new(builder->arena, kind, builder->open, (struct position){0});

    node->field = (uint8_t)field;
    return node;
}

static void attach(struct builder *builder, struct node *node)
{
    if (!builder->open)
        return;
    *(builder->last ? &builder->last->next : &builder->open->first) = node;
    node->index = builder->open->length++;
    builder->last = node;
}

/* A container joins its parent only when it ends. Until then `next` holds the sibling before it. */
static void open_container(struct builder *builder, enum field field, enum node_kind kind)
{
    struct node *container = new_node(builder, field, kind);

    container->next = builder->last;
    builder->open = container;
    builder->last = NULL;
}

void build_object(struct builder *builder, enum field field)
{
    open_container(builder, field, NODE_OBJECT);
}

void build_array(struct builder *builder, enum field field)
{
    open_container(builder, field, NODE_ARRAY);
}

struct node *build_end(struct builder *builder)
{
    struct node *container = builder->open;

    builder->open = container->parent;
    builder->last = container->next;
    container->next = NULL;
    if (container->kind == NODE_OBJECT || container->first)
        attach(builder, container);
    return container;
}

static struct node *add_scalar(struct builder *builder, enum field field, enum node_kind kind,
                               const char *text)
{
    struct node *node = new_node(builder, field, kind);

    node->text = text;
    node->length = (uint32_t)strlen(text);
    attach(builder, node);
    return node;
}

void build_text(struct builder *builder, enum field field, const char *text)
{
    if (text)
        add_scalar(builder, field, NODE_STRING, arena_copy(builder->arena, text, strlen(text)));
}

void build_word(struct builder *builder, enum field field, const char *word)
{
    add_scalar(builder, field, NODE_STRING, word)->flags = NODE_PLAIN;
}

void build_boolean(struct builder *builder, enum field field, bool value)
{
    add_scalar(builder, field, NODE_BOOLEAN, value ? "true" : "false");
}

void build_copy(struct builder *builder, enum field field, const struct node *original)
{
    if (!original)
        return;

    struct node *copy = node_copy(builder->arena, original);

    copy->field = (uint8_t)field;
    copy->parent = builder->open;
    attach(builder, copy);
}
