/* A hash table whose keys are a name within something: an address, a sort of name, and the text.
   It copies its keys. A zeroed struct is an empty map. */
#ifndef PLANT_CAEX_SCOPED_MAP_H
#define PLANT_CAEX_SCOPED_MAP_H

#include "base/arena.h"
#include "base/map.h"

struct scoped_map {
    struct map map;
    struct arena keys;
};

/* Only so many bytes of a name count, which bounds the cost of a look-up. */
enum { SCOPED_NAME_BYTES = 8192 };

void *scoped_get(const struct scoped_map *map, const void *scope, char sort, const char *name);
/* As map_add: returns NULL, or the value that the key keeps. */
void *scoped_add(struct scoped_map *map, const void *scope, char sort, const char *name, void *value);
void scoped_free(struct scoped_map *map);

#endif
