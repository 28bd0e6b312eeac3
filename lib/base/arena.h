/* Many small allocations that are freed together. A zeroed struct is an empty arena. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/compiler.h"

#include <stdarg.h>
#include <stddef.h>
#include <string.h>

struct arena {
    char *next;                 /* the free space of the newest block */
    size_t left;                /* its size */
    struct arena_block *blocks; /* in use, newest first */
    struct arena_block *spare;  /* kept by arena_reset for the next round */
};

/* A point to return to. */
struct arena_mark {
    char *next;
    size_t left;
    struct arena_block *blocks;
};

void *arena_allocate_in_new_block(struct arena *arena, size_t size) NEVER_NULL;

/* Not zeroed; aligned for pointers and 64-bit numbers. */
static inline void *arena_allocate(struct arena *arena, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (size >= arena->left)
        return arena_allocate_in_new_block(arena, size);

    void *space = arena->next;

    arena->next += size;
    arena->left -= size;
    return space;
}

/* A terminated copy. */
static inline char *arena_copy(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_allocate(arena, length + 1);

    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

static inline char *arena_keep(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}

char *arena_printf(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3) NEVER_NULL;
char *arena_vprintf(struct arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0) NEVER_NULL;

struct arena_mark arena_mark(const struct arena *arena);
/* Drops what was allocated since the mark. */
void arena_rewind(struct arena *arena, struct arena_mark mark);
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#endif
