/* The places of a page that references can lead to. Each has a number, and is known by a hash of the keys
   that name it. A zeroed struct is empty. */
#ifndef JOBS_SHOW_ANCHORS_H
#define JOBS_SHOW_ANCHORS_H

#include "base/buffer.h"
#include "base/hash_map.h"
#include "doc/node.h"

struct anchors {
    struct hash_map numbers;
    uint32_t count;
};

/* In the first walk: an identifiable and its elements. A shell also stands for its asset. */
void anchors_collect(struct anchors *anchors, const struct node *item);
void anchors_free(struct anchors *anchors);

/* The key of a referable, from that of its owner, or from 0. */
uint64_t anchor_key(uint64_t owner, const struct node *referable);
/* Adds the attribute `id`, unless an earlier place has had the same key. */
void anchors_add_id(struct anchors *anchors, struct buffer *out, uint64_t key);

/* These give the N of "#eN", or 0 where the page has no such place. */
uint32_t anchor_of_reference(const struct anchors *anchors, const struct node *reference);
uint32_t anchor_of_id(const struct anchors *anchors, const char *id);

#endif
