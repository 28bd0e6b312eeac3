/* A table from 64-bit hashes to numbers, in twelve bytes a slot: for millions of entries whose keys need not
   be kept. The hashes must come from hash.h, so that a file cannot make them collide. A zeroed struct is
   empty. */
#ifndef BASE_HASH_MAP_H
#define BASE_HASH_MAP_H

#include "base/compiler.h"

#include <stddef.h>
#include <stdint.h>

struct hash_map {
    uint64_t *hashes;
    uint32_t *numbers;
    size_t capacity; /* a power of two */
    size_t count;
};

/* 0 where there is no entry. */
uint32_t hash_map_get(const struct hash_map *map, uint64_t hash);
/* The place of the number, which is 0 in a new entry. It is valid until the next call. */
uint32_t *hash_map_at(struct hash_map *map, uint64_t hash) NEVER_NULL;
void hash_map_free(struct hash_map *map);

#endif
