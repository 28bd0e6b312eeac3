#include "jobs/convert/inventory.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

struct listed_asset *inventory_asset(struct inventory *inventory, const char *id)
{
    const size_t length = strlen(id);
    struct listed_asset *asset = map_get(&inventory->assets, id, length);

    if (!asset) {
        asset = arena_allocate(&inventory->arena, sizeof *asset);
        *asset = (struct listed_asset){0};
        map_add(&inventory->assets, arena_copy(&inventory->arena, id, length), length, asset);
    }
    return asset;
}

uint64_t inventory_path(uint64_t parent, const char *name)
{
    return hash_bytes(parent, name, strlen(name));
}

uint64_t inventory_folded_path(uint64_t parent, const char *name)
{
    return hash_ignoring_case(~parent, name, strlen(name));
}

void inventory_record(struct inventory *inventory, uint64_t path, struct listed_referable entry)
{
    uint32_t *number = hash_map_at(&inventory->numbers, path);

    if (*number)
        return;
    *number = (uint32_t)inventory->numbers.count;
    if (entry.key_value)
        entry.key_value = arena_copy(&inventory->arena, entry.key_value, strlen(entry.key_value));
    inventory->referables = grow_array(inventory->referables, &inventory->capacity, *number, sizeof entry);
    inventory->referables[*number - 1] = entry;
}

const struct listed_referable *inventory_find(const struct inventory *inventory, uint64_t path)
{
    const uint32_t number = hash_map_get(&inventory->numbers, path);

    return number ? &inventory->referables[number - 1] : NULL;
}

void inventory_free(struct inventory *inventory)
{
    map_free(&inventory->assets);
    hash_map_free(&inventory->numbers);
    free(inventory->referables);
    arena_free(&inventory->arena);
}
