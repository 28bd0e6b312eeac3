/* Which item of an old sequence is which of a new one. Each step pairs only what is still single. */
#ifndef JOBS_DIFF_PAIRING_H
#define JOBS_DIFF_PAIRING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum age { OLD, NEW, AGE_COUNT };

#define age_foreach(age) for (enum age age = OLD; (age) < AGE_COUNT; (age)++)
#define SINGLE UINT32_MAX

struct pairing {
    uint32_t count[AGE_COUNT];
    uint32_t *partner[AGE_COUNT]; /* a position in the other sequence, or SINGLE */
    uint64_t *key[AGE_COUNT]; /* for the caller to fill before a step, from hash.h; 0 pairs with nothing */
};

struct pairing pairing_new(size_t old_count, size_t new_count);
void pairing_free(struct pairing *pairing);

static inline void pairing_join(struct pairing *pairing, uint32_t old, uint32_t new)
{
    pairing->partner[OLD][old] = new;
    pairing->partner[NEW][new] = old;
}

/* Whether both sequences have a single item left. */
bool pairing_is_open(const struct pairing *pairing);
/* Items with one key pair in their order. */
void pair_equal_keys(struct pairing *pairing);
/* Only keys that one single item of each sequence has. */
void pair_unique_keys(struct pairing *pairing);

/* The most pairs that keep their order are steady, and the others have moved. This gives each item the number
   of steady pairs before it as its key, plus one, so that equal keys mean the same gap. */
void pairing_key_by_gaps(struct pairing *pairing);

/* Either position may be SINGLE. */
typedef void (*pair_visitor)(void *context, uint32_t old, uint32_t new, bool has_moved);
/* In the new order, with the removed items where they stood. */
void pairing_walk(const struct pairing *pairing, pair_visitor visit, void *context);

#endif
