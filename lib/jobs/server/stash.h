/* Identifiables and attachments on their way, one after the other in a spool, so that any number of them
   takes little memory and one descriptor. */
#ifndef JOBS_SERVER_STASH_H
#define JOBS_SERVER_STASH_H

#include "base/spool.h"
#include "doc/node.h"

struct extent {
    struct spool *spool;
    uint64_t offset;
    uint64_t size;
};

static inline struct extent extent_of(struct spool *spool)
{
    return (struct extent){spool, 0, spool_size(spool)};
}

/* As input_read. It takes the bytes off the front of the extent. */
ssize_t extent_read(struct extent *extent, void *bytes, size_t size, struct error *error);
struct input *extent_input(struct extent extent, const char *name) NEVER_NULL;
bool extents_compare(struct extent one, struct extent other, bool *are_equal, struct error *error);

/* The tree becomes one line of JSON. */
bool stash_tree(struct spool *stash, const struct node *root, struct extent *kept, struct error *error);
/* Closes the input. With NULL it fails, and leaves the error as it is. */
bool stash_input(struct spool *stash, struct input *input, struct extent *kept, struct error *error);

#endif
