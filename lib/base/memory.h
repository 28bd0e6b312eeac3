/* Allocation that ends the process with status 2 when memory runs out. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/compiler.h"

#include <stddef.h>

_Noreturn void out_of_memory(void);

void *xmalloc(size_t size) NEVER_NULL;
void *xcalloc(size_t count, size_t size) NEVER_NULL;
char *xstrdup(const char *text) NEVER_NULL;
char *xstrndup(const char *text, size_t length) NEVER_NULL;
char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;

/* For work that allocates and frees the same few megabytes again and again. */
void memory_keep_freed_pages(void);

/* Returns the array, moved if need be, with room for `needed` items. */
void *grow_array(void *items, size_t *capacity, size_t needed, size_t item_size) NEVER_NULL;

#endif
