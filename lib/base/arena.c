#include "base/arena.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* For fuzzing, each allocation gets a block of its own, so that AddressSanitizer knows its bounds. */
#ifdef __has_feature
#if __has_feature(coverage_sanitizer)
#define BLOCK_SIZE 1
#endif
#endif
#ifndef BLOCK_SIZE
#define BLOCK_SIZE (64 * 1024 - 32)
#endif

struct arena_block {
    struct arena_block *older;
    size_t size;
    char space[];
};

void *arena_allocate_in_new_block(struct arena *arena, size_t size)
{
    struct arena_block *block = arena->spare;

    if (block && size <= BLOCK_SIZE) {
        arena->spare = block->older;
    } else {
        const size_t block_size = size > BLOCK_SIZE ? size : BLOCK_SIZE;

        block = xmalloc(sizeof *block + block_size);
        block->size = block_size;
    }
    block->older = arena->blocks;
    arena->blocks = block;
    arena->next = block->space + size;
    arena->left = block->size - size;
    return block->space;
}

char *arena_vprintf(struct arena *arena, const char *format, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        out_of_memory();

    char *text = arena_allocate(arena, (size_t)length + 1);

    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

struct arena_mark arena_mark(const struct arena *arena)
{
    return (struct arena_mark){arena->next, arena->left, arena->blocks};
}

void arena_rewind(struct arena *arena, struct arena_mark mark)
{
    while (arena->blocks != mark.blocks) {
        struct arena_block *block = arena->blocks;

        arena->blocks = block->older;
        if (block->size == BLOCK_SIZE) {
            block->older = arena->spare;
            arena->spare = block;
        } else {
            free(block);
        }
    }
    arena->next = mark.next;
    arena->left = mark.left;
}

void arena_reset(struct arena *arena)
{
    arena_rewind(arena, (struct arena_mark){0});
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    while (arena->spare) {
        struct arena_block *block = arena->spare;

        arena->spare = block->older;
        free(block);
    }
}
