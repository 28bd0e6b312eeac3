#include "check/cross/path_index.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

enum { CLASS_BITS = 8, CLASS_MASK = (1 << CLASS_BITS) - 1, FIRST_CAPACITY = 512 };

uint64_t path_of_named_child(const struct path_index *index, uint64_t parent, const char *id_short,
                             size_t length)
{
    return index->ignores_case ? hash_ignoring_case(parent, id_short, length)
                               : hash_bytes(parent, id_short, length);
}

uint64_t path_of_list_child(uint64_t list, uint64_t index)
{
    return hash_bytes(~list, &index, sizeof index);
}

static uint64_t *find_slot(const struct path_index *index, uint64_t path)
{
    const size_t mask = index->capacity - 1;
    size_t i = (size_t)(path >> CLASS_BITS) & mask;

    while (index->slots[i] && (index->slots[i] ^ path) >> CLASS_BITS)
        i = (i + 1) & mask;
    return &index->slots[i];
}

static void grow(struct path_index *index)
{
    const struct path_index old = *index;

    index->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    index->slots = xcalloc(index->capacity, sizeof *index->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i])
            *find_slot(index, old.slots[i]) = old.slots[i];
    free(old.slots);
}

void path_index_enter(struct path_index *index, struct path_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        if (index->count * 3 >= index->capacity * 2)
            grow(index);

        uint64_t *slot = find_slot(index, list->entries[i]);

        if (!*slot) {
            *slot = list->entries[i];
            index->count++;
        }
    }
    list->count = 0;
}

static void add_children(struct path_index *index, uint64_t path, const struct node *referable);

static void add_referable(struct path_index *index, uint64_t path, const struct node *referable)
{
    const uint64_t entry = (path & ~(uint64_t)CLASS_MASK) | referable->class;

    buffer_add(&index->collected, &entry, sizeof entry);
    if (!node_is_a(referable, CLASS_DATA_ELEMENT))
        add_children(index, path, referable);
}

static void add_child(struct path_index *index, uint64_t path, const struct node *owner,
                      const struct node *child)
{
    const struct node *name = node_field(child, FIELD_ID_SHORT);

    if (!node_is_a(child, CLASS_REFERABLE))
        return;
    if (owner->class == CLASS_SUBMODEL_ELEMENT_LIST)
        add_referable(index, path_of_list_child(path, child->index), child);
    else if (node_text(name))
        add_referable(index, path_of_named_child(index, path, name->text, name->length), child);
}

static void add_children(struct path_index *index, uint64_t path, const struct node *referable)
{
    node_foreach (member, referable) {
        if (member->kind != NODE_ARRAY || !member->row)
            continue;
        if (member->row->class == CLASS_OPERATION_VARIABLE)
            node_foreach (variable, member)
                add_child(index, path, referable, node_field(variable, FIELD_VALUE));
        else if (class_is_a(member->row->class, CLASS_REFERABLE))
            node_foreach (child, member)
                add_child(index, path, referable, child);
    }
}

struct path_list path_index_list(struct path_index *index, struct arena *arena, uint64_t path,
                                 const struct node *identifiable)
{
    struct buffer *collected = &index->collected;

    buffer_clear(collected);
    add_children(index, path, identifiable);
    if (!collected->length)
        return (struct path_list){0};
    return (struct path_list){
        memcpy(arena_allocate(arena, collected->length), collected->data, collected->length),
        collected->length / sizeof(uint64_t)};
}

enum model_class path_index_find(const struct path_index *index, uint64_t path)
{
    return index->count ? (enum model_class)(*find_slot(index, path) & CLASS_MASK) : CLASS_NONE;
}

void path_index_free(struct path_index *index)
{
    free(index->slots);
    buffer_free(&index->collected);
    *index = (struct path_index){0};
}
