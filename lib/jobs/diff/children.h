/* Pairs the items of two arrays: by what names them, such as an idShort or a language, and else by content.
 */
#ifndef JOBS_DIFF_CHILDREN_H
#define JOBS_DIFF_CHILDREN_H

#include "jobs/diff/pairing.h"
#include "jobs/diff/side.h"

struct children {
    struct pairing pairing;
    const struct node **items[AGE_COUNT];
    uint64_t *digests[AGE_COUNT];
    bool is_ordered;
};

/* An array may be NULL. `renamed` leads from the name_hash of an old id to the entry that has its place now.
 */
struct children children_pair(const struct node *const arrays[AGE_COUNT], const struct side sides[AGE_COUNT],
                              const struct map *renamed);
void children_free(struct children *children);

#endif
