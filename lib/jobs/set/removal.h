/* Inside set/: takes nodes out of an item, and with them what cannot stand empty. */
#ifndef JOBS_SET_REMOVAL_H
#define JOBS_SET_REMOVAL_H

#include "base/hash_map.h"
#include "doc/node.h"

/* A zeroed struct holds none. */
struct removal {
    struct hash_map doomed;
};

void removal_add(struct removal *removal, const struct node *node);
/* Returns whether the item itself stays, and leaves the removal empty. */
bool removal_finish(struct removal *removal, struct node *item);

#endif
