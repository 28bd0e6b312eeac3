#include "doc/json/value.h"

#include "base/memory.h"
#include "doc/bind.h"

#include <stdlib.h>

static json_t *checked(json_t *value)
{
    if (!value)
        out_of_memory();
    return value;
}

static json_t *container_to_json(const struct node *node)
{
    json_t *container = checked(node->kind == NODE_OBJECT ? json_object() : json_array());

    node_foreach (child, node) {
        int failed = 0;

        if (node->kind == NODE_ARRAY)
            failed = json_array_append_new(container, node_to_json(child));
        else if (!json_object_get(container, node_name(child)))
            failed = json_object_set_new_nocheck(container, node_name(child), node_to_json(child));
        if (failed)
            out_of_memory();
    }
    return container;
}

json_t *node_to_json(const struct node *node)
{
    json_t *number =
        node->kind == NODE_NUMBER ? json_loadb(node->text, node->length, JSON_DECODE_ANY, NULL) : NULL;

    if (number)
        return number;
    if (node->kind <= NODE_ARRAY)
        return container_to_json(node);
    if (node->kind == NODE_NULL)
        return json_null();
    if (node->kind == NODE_BOOLEAN)
        return json_boolean(node->text[0] == 't');
    return checked(json_stringn_nocheck(node->text, node->length));
}

/* The fewest digits that give the same number back. */
static const char *scalar_text(struct arena *arena, const json_t *value)
{
    enum { USUAL_DIGITS = 15 };
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(USUAL_DIGITS));
    json_t *again = text ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;

    if (!json_equal(value, again)) {
        free(text);
        text = json_dumps(value, JSON_ENCODE_ANY);
    }
    if (!text)
        out_of_memory();

    const char *copy = arena_copy(arena, text, strlen(text));

    json_decref(again);
    free(text);
    return copy;
}

static struct node *build(struct arena *arena, const json_t *value, struct node *parent);

static void build_members(struct arena *arena, const json_t *value, struct node *object)
{
    json_t *iterated = (json_t *)value; /* Jansson's iterators are not const, but change nothing */
    struct node **link = &object->first;

    for (void *at = json_object_iter(iterated); at; at = json_object_iter_next(iterated, at)) {
        struct node *member = build(arena, json_object_iter_value(at), object);

        member->name = json_object_iter_key(at);
        member->field = (uint8_t)field_named(member->name, strlen(member->name));
        object->length++;
        *link = member;
        link = &member->next;
    }
}

static void build_items(struct arena *arena, const json_t *value, struct node *array)
{
    for (struct node **link = &array->first; array->length < json_array_size(value); link = &(*link)->next) {
        *link = build(arena, json_array_get(value, array->length), array);
        (*link)->index = array->length++;
    }
}

static struct node *build(struct arena *arena, const json_t *value, struct node *parent)
{
    struct node *node = node_new(arena, NODE_OBJECT, parent, (struct position){0});

    if (json_is_object(value)) {
        build_members(arena, value, node);
    } else if (json_is_array(value)) {
        node->kind = NODE_ARRAY;
        build_items(arena, value, node);
    } else if (json_is_string(value)) {
        node->kind = NODE_STRING;
        node->text = json_string_value(value);
        node->length = (uint32_t)json_string_length(value);
    } else {
        node->kind = json_is_number(value) ? NODE_NUMBER : json_is_boolean(value) ? NODE_BOOLEAN : NODE_NULL;
        node->text = value ? scalar_text(arena, value) : "null";
        node->length = (uint32_t)strlen(node->text);
    }
    return node;
}

struct node *node_from_json(struct arena *arena, const json_t *value, version_set versions,
                            enum model_class class)
{
    struct node *root = build(arena, value, NULL);

    bind_object(schema_for(versions), root, class);
    return root;
}
