/* Trees put aside in a compact form, to be fetched in any order. So each input is parsed once, and only the
   two identifiables that are being compared are in memory. */
#ifndef JOBS_DIFF_STASH_H
#define JOBS_DIFF_STASH_H

#include "base/spool.h"
#include "doc/node.h"

struct stashed {
    uint64_t offset;
    size_t size;
    const struct schema *schema;
    enum model_class class;
};

bool stash_put(struct spool *stash, const struct node *root, const struct schema *schema,
               struct stashed *stashed, struct error *error);
/* The tree is bound, and has neither a parent nor positions. */
const struct node *stash_get(const struct spool *stash, const struct stashed *stashed, struct arena *arena,
                             struct error *error);

#endif
