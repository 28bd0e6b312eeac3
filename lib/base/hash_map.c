#include "base/hash_map.h"

#include "base/memory.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 64 };

/* The lowest bit is set in each kept hash, so that 0 is a free slot. */
static size_t slot_of(const struct hash_map *map, uint64_t hash)
{
    size_t slot = (size_t)(hash >> 1) & (map->capacity - 1);

    while (map->hashes[slot] && map->hashes[slot] != (hash | 1))
        slot = (slot + 1) & (map->capacity - 1);
    return slot;
}

static void grow(struct hash_map *map)
{
    struct hash_map old = *map;

    map->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    map->hashes = xcalloc(map->capacity, sizeof *map->hashes);
    map->numbers = xcalloc(map->capacity, sizeof *map->numbers);
    for (size_t i = 0; i < old.capacity; i++) {
        if (!old.hashes[i])
            continue;

        const size_t slot = slot_of(map, old.hashes[i]);

        map->hashes[slot] = old.hashes[i];
        map->numbers[slot] = old.numbers[i];
    }
    hash_map_free(&old);
}

uint32_t hash_map_get(const struct hash_map *map, uint64_t hash)
{
    return map->capacity ? map->numbers[slot_of(map, hash)] : 0;
}

uint32_t *hash_map_at(struct hash_map *map, uint64_t hash)
{
    if (map->count >= map->capacity - map->capacity / 4)
        grow(map);

    const size_t slot = slot_of(map, hash);

    map->count += !map->hashes[slot];
    map->hashes[slot] = hash | 1;
    return &map->numbers[slot];
}

void hash_map_free(struct hash_map *map)
{
    free(map->hashes);
    free(map->numbers);
    *map = (struct hash_map){0};
}
