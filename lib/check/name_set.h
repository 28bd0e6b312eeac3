/* Finds strings that repeat among siblings: by comparing where they are few, and by hashing otherwise. */
#ifndef CHECK_NAME_SET_H
#define CHECK_NAME_SET_H

#include "doc/node.h"

enum { FEW_NAMES = 16 };

struct name_set {
    size_t count;
    size_t expected;
    size_t capacity; /* of the slots: a power of two, or 0 while `few` is in use */
    const struct node **slots;
    const struct node *few[FEW_NAMES];
};

/* With the right number expected, the set need not grow. */
static inline void name_set_start(struct name_set *set, size_t expected)
{
    set->count = set->capacity = 0;
    set->expected = expected;
    set->slots = NULL;
}

/* Returns the earlier string with the same text, or NULL. Anything but a string with text is passed over. */
const struct node *name_set_add(struct name_set *set, const struct node *string);
void name_set_free(struct name_set *set);

#endif
