#include "jobs/convert/inventory.h"

#include "base/hash.h"
#include "base/text.h"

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
    if (inventory_find(inventory, path))
        return;

    struct keyed_entry {
        uint64_t key;
        struct listed_referable entry;
    } *kept = arena_allocate(&inventory->arena, sizeof *kept);

    if (entry.key_value)
        entry.key_value = arena_copy(&inventory->arena, entry.key_value, strlen(entry.key_value));
    *kept = (struct keyed_entry){path, entry};
    map_add(&inventory->referables, (const char *)&kept->key, sizeof kept->key, &kept->entry);
}

const struct listed_referable *inventory_find(const struct inventory *inventory, uint64_t path)
{
    return map_get(&inventory->referables, (const char *)&path, sizeof path);
}

void inventory_free(struct inventory *inventory)
{
    map_free(&inventory->assets);
    map_free(&inventory->referables);
    arena_free(&inventory->arena);
}
