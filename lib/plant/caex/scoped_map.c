#include "plant/caex/scoped_map.h"

#include <string.h>

enum { HEAD_BYTES = sizeof(const void *) + 1 };

static void compose(char *key, const void *scope, char sort, const char *name, size_t length)
{
    memcpy(key, &scope, sizeof scope);
    key[sizeof scope] = sort;
    memcpy(key + HEAD_BYTES, name, length);
}

void *scoped_get(const struct scoped_map *map, const void *scope, char sort, const char *name)
{
    const size_t length = strnlen(name, SCOPED_NAME_BYTES);
    char key[HEAD_BYTES + SCOPED_NAME_BYTES];

    compose(key, scope, sort, name, length);
    return map_get(&map->map, key, HEAD_BYTES + length);
}

void *scoped_add(struct scoped_map *map, const void *scope, char sort, const char *name, void *value)
{
    const size_t length = strnlen(name, SCOPED_NAME_BYTES);
    char *key = arena_allocate(&map->keys, HEAD_BYTES + length);

    compose(key, scope, sort, name, length);
    return map_add(&map->map, key, HEAD_BYTES + length, value);
}

void scoped_free(struct scoped_map *map)
{
    map_free(&map->map);
    arena_free(&map->keys);
    *map = (struct scoped_map){0};
}
