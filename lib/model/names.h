/* From names to fields and classes. Every key of every file passes through here, so the search is inline. */
#ifndef MODEL_NAMES_H
#define MODEL_NAMES_H

#include "base/compiler.h"
#include "base/text.h"

#include <stdint.h>

enum { NAME_SLOT_BITS = 11, NAME_SLOT_COUNT = 1 << NAME_SLOT_BITS };

struct model_name {
    const char *text;
    size_t length;
};

/* Filled before main, and constant from then on. A slot holds a position among the names; 0 is free. */
struct name_table {
    uint8_t slots[NAME_SLOT_COUNT];
};

/* The length and three letters tell nearly all the names apart. */
static inline size_t name_first_slot(const char *text, size_t length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    const uint32_t sample = (uint32_t)length ^ (uint32_t)bytes[0] << 8 ^ (uint32_t)bytes[length / 2] << 16 ^
                            (uint32_t)bytes[length - 1] << 24;

    return (sample * 2654435761U) >> (32 - NAME_SLOT_BITS);
}

static ALWAYS_INLINE uint8_t name_look_up(const struct name_table *table, const struct model_name *names,
                                          const char *text, size_t length)
{
    if (!length)
        return 0;
    for (size_t slot = name_first_slot(text, length); table->slots[slot];
         slot = (slot + 1) % NAME_SLOT_COUNT) {
        const struct model_name *name = &names[table->slots[slot]];

        if (name->length == length && same_bytes(name->text, text, length))
            return table->slots[slot];
    }
    return 0;
}

#endif
