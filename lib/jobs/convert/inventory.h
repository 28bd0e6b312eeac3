/* What the change of one identifiable needs to know of the others. A first walk fills it. A zeroed struct is
 * empty. */
#ifndef JOBS_CONVERT_INVENTORY_H
#define JOBS_CONVERT_INVENTORY_H

#include "base/hash_map.h"
#include "base/map.h"
#include "doc/node.h"

/* An asset of a version that lists them apart from the shells. */
struct listed_asset {
    const char *kind; /* NULL where the file has no such asset, or it has no kind */
    bool has_shell;
};

/* A referable, as references will have to name it. */
struct listed_referable {
    uint64_t path;
    const char *key_value; /* NULL where it stays */
    enum model_class class;
    bool is_retyped;
};

struct inventory {
    struct arena arena;
    struct map assets;
    struct listed_referable *referables; /* they move only while the first walk adds to them */
    size_t capacity;
    struct hash_map numbers; /* from 1, by the hash of their path in the input */
    bool is_complete;        /* the first walk is over */
};

/* Makes the entry if need be. */
struct listed_asset *inventory_asset(struct inventory *inventory, const char *id) NEVER_NULL;

/* The path of an identifiable starts from its class. */
uint64_t inventory_path(uint64_t parent, const char *name);
/* Likewise for the name in any case of letters. */
uint64_t inventory_folded_path(uint64_t parent, const char *name);
/* Makes `path` lead to the entry, unless it leads somewhere already. */
void inventory_record(struct inventory *inventory, uint64_t path, struct listed_referable entry);
const struct listed_referable *inventory_find(const struct inventory *inventory, uint64_t path);

void inventory_free(struct inventory *inventory);

#endif
