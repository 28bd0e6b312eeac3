#include "doc/build.h"

#include "doc/bind.h"
#include "doc/edit.h"

struct supply {
    struct builder *builder;
    item_maker make;
    void *state;
    uint32_t count;
    struct arena_mark mark; /* from before its first item */
};

static struct node *new_node(struct builder *builder, enum field field, enum node_kind kind)
{
    struct node *node = node_new(builder->arena, kind, builder->open, (struct position){0});

    node->field = (uint8_t)field;
    node->name = builder->name;
    builder->name = NULL;
    builder->count++;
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

void build_short_object(struct builder *builder, enum field field)
{
    open_container(builder, field, NODE_OBJECT);
    builder->open->flags = NODE_ONE_LINE;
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
    if (container->kind == NODE_OBJECT || container->first || container->flags & NODE_SUPPLIED)
        attach(builder, container);
    else
        builder->count--;
    return container;
}

static struct node *add_scalar(struct builder *builder, enum field field, enum node_kind kind,
                               const char *text, size_t length)
{
    struct node *node = new_node(builder, field, kind);

    node->text = text;
    node->length = (uint32_t)length;
    attach(builder, node);
    return node;
}

void build_bytes(struct builder *builder, enum field field, const char *text, size_t length)
{
    add_scalar(builder, field, NODE_STRING, arena_copy(builder->arena, text, length), length);
}

void build_text(struct builder *builder, enum field field, const char *text)
{
    if (text)
        build_bytes(builder, field, text, strlen(text));
}

void build_word(struct builder *builder, enum field field, const char *word)
{
    add_scalar(builder, field, NODE_STRING, word, strlen(word))->flags = NODE_PLAIN;
}

void build_boolean(struct builder *builder, enum field field, bool value)
{
    const char *word = value ? "true" : "false";

    add_scalar(builder, field, NODE_BOOLEAN, word, strlen(word));
}

void build_number(struct builder *builder, enum field field, const char *digits)
{
    const size_t length = strlen(digits);

    add_scalar(builder, field, NODE_NUMBER, arena_copy(builder->arena, digits, length), length);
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

enum field build_name(struct builder *builder, const char *name)
{
    builder->name = arena_copy(builder->arena, name, strlen(name));
    return FIELD_UNKNOWN;
}

void build_supply(struct builder *builder, item_maker make, void *state)
{
    struct supply *supply = arena_allocate(builder->arena, sizeof *supply);

    *supply = (struct supply){.builder = builder, .make = make, .state = state};
    builder->open->supply = supply;
    builder->open->flags |= NODE_SUPPLIED;
}

const struct node *supply_next(const struct node *array, const struct schema *schema)
{
    struct supply *supply = array->supply;
    struct builder *builder = supply->builder;

    if (supply->count)
        arena_rewind(builder->arena, supply->mark);
    else
        supply->mark = arena_mark(builder->arena);

    struct node *item = supply->make(builder, supply->state);

    if (!item)
        return NULL;
    item->parent = (struct node *)array; /* for paths in messages; nothing is changed through it */
    item->index = array->length + supply->count++;
    item->row = array->row;
    if (schema)
        bind_object(schema, item, array->row->class);
    return item;
}
