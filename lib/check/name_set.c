#include "check/name_set.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

static inline bool same_text(const struct node *one, const struct node *other)
{
    return one->length == other->length && same_bytes(one->text, other->text, one->length);
}

/* The slot that holds this text, or the free one where it belongs. */
static const struct node **find_slot(const struct name_set *set, const struct node *string)
{
    const size_t mask = set->capacity - 1;
    size_t i = (size_t)hash_bytes(0, string->text, string->length) & mask;

    while (set->slots[i] && !same_text(set->slots[i], string))
        i = (i + 1) & mask;
    return &set->slots[i];
}

/* Most slots stay free, since every collision costs a look at another text. */
enum { SLOTS_PER_NAME = 4 };

static void grow(struct name_set *set)
{
    const struct node **old_slots = set->slots;
    const struct node *const *old = old_slots ? old_slots : set->few;
    const size_t old_count = old_slots ? set->capacity : set->count;

    set->capacity = FEW_NAMES;
    while (set->capacity / SLOTS_PER_NAME <= set->count || set->capacity / SLOTS_PER_NAME < set->expected)
        set->capacity *= 2;
    set->slots = xcalloc(set->capacity, sizeof(const struct node *));
    for (size_t i = 0; i < old_count; i++)
        if (old[i])
            *find_slot(set, old[i]) = old[i];
    free(old_slots);
}

const struct node *name_set_add(struct name_set *set, const struct node *string)
{
    if (!node_is(string, NODE_STRING) || !string->length)
        return NULL;
    if (!set->slots && set->count < FEW_NAMES && set->expected <= FEW_NAMES) {
        for (size_t i = 0; i < set->count; i++)
            if (same_text(set->few[i], string))
                return set->few[i];
        set->few[set->count++] = string;
        return NULL;
    }
    if (!set->slots || set->count >= set->capacity / SLOTS_PER_NAME)
        grow(set);

    const struct node **slot = find_slot(set, string);

    if (*slot)
        return *slot;
    *slot = string;
    set->count++;
    return NULL;
}

void name_set_free(struct name_set *set)
{
    if (set->slots)
        free(set->slots);
}
