#include "jobs/server/haul.h"

#include "base/memory.h"

#include <stdlib.h>

struct entry *haul_want(struct haul *haul, enum kind kind, const char *id)
{
    struct entries *entries = &haul->entries[kind];
    struct entry *entry = map_get(&entries->by_id, id, strlen(id));

    if (entry)
        return entry;
    entry = arena_allocate(&haul->arena, sizeof *entry);
    *entry = (struct entry){.address = {kind, arena_keep(&haul->arena, id)}};
    map_add(&entries->by_id, entry->address.id, strlen(id), entry);
    entries->items =
        grow_array(entries->items, &entries->capacity, entries->count + 1, sizeof(struct entry *));
    entries->items[entries->count++] = entry;
    return entry;
}

struct node *haul_read(struct haul *haul, const struct entry *entry, struct error *error)
{
    struct node *tree = repository_unstash(&haul->repository, entry->json, entry->address.kind, error);

    if (!tree)
        repository_blame(&haul->repository, error, "read", subject_of(entry->address, NULL).text);
    return tree;
}

void haul_free(struct haul *haul)
{
    for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
        free(haul->entries[kind].items);
        map_free(&haul->entries[kind].by_id);
    }
    arena_free(&haul->arena);
    repository_close(&haul->repository);
}
