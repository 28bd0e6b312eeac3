/* The edit distance by furthest reach on each diagonal (Ukkonen), in which replacing an item is one edit.
   The search is bounded, which keeps the time linear. Past the bound, runs that occur once in each sequence
   serve as anchors, and between them the search settles for the best way so far. */
#include "jobs/diff/alignment.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

enum { MOST_EDITS = 400, RUN_LENGTH = 32, UNREACHED = -2 };

struct stretch {
    uint32_t start[AGE_COUNT];
    uint32_t end[AGE_COUNT];
};

struct search {
    struct pairing *pairing;
    struct stretch left; /* what is still to be aligned */
    int32_t *reaches;    /* in old items; one row for each number of edits, with its diagonals */
    size_t capacity;
};

/* A diagonal is the new items taken less the old ones. */
struct point {
    int32_t edits;
    int32_t diagonal;
};

static int32_t length_left(const struct search *search, enum age age)
{
    return (int32_t)(search->left.end[age] - search->left.start[age]);
}

static int32_t reach_at(const struct search *search, int32_t edits, int32_t diagonal)
{
    return abs(diagonal) > edits ? UNREACHED : search->reaches[edits * edits + edits + diagonal];
}

/* Where the last edit leads to, before the equal items after it. *from gets the diagonal that it left. */
static int32_t after_edit(const struct search *search, struct point point, int32_t *from)
{
    static const int32_t shifts[] = {0, 1, -1}; /* replace, remove, add */
    int32_t best = point.edits ? UNREACHED : 0;

    for (size_t i = 0; point.edits && i < COUNT_OF(shifts); i++) {
        const int32_t before = reach_at(search, point.edits - 1, point.diagonal + shifts[i]);
        const int32_t reach = before + (shifts[i] >= 0);

        if (before >= 0 && reach > best && reach <= length_left(search, OLD) &&
            reach + point.diagonal <= length_left(search, NEW)) {
            best = reach;
            *from = point.diagonal + shifts[i];
        }
    }
    return best;
}

/* Returns whether it came to the end of both. *best gets the point that came furthest. */
static bool explore(struct search *search, struct point *best)
{
    const uint64_t *old = search->pairing->key[OLD] + search->left.start[OLD];
    const uint64_t *new = search->pairing->key[NEW] + search->left.start[NEW];
    const int32_t old_count = length_left(search, OLD);
    const int32_t new_count = length_left(search, NEW);
    int32_t furthest = -1;

    for (int32_t edits = 0; edits <= MOST_EDITS && furthest < old_count + new_count; edits++) {
        search->reaches = grow_array(search->reaches, &search->capacity,
                                     (size_t)(edits + 1) * (size_t)(edits + 1), sizeof *search->reaches);
        for (int32_t diagonal = -edits, from = 0; diagonal <= edits; diagonal++) {
            int32_t reach = after_edit(search, (struct point){edits, diagonal}, &from);

            while (reach >= 0 && reach < old_count && reach + diagonal < new_count &&
                   old[reach] == new[reach + diagonal])
                reach++;
            search->reaches[edits * edits + edits + diagonal] = reach;
            if (reach >= 0 && 2 * reach + diagonal > furthest) {
                furthest = 2 * reach + diagonal;
                *best = (struct point){edits, diagonal};
            }
        }
    }
    return furthest == old_count + new_count;
}

/* Pairs the equal items on the way to the point, and goes on from there. */
static void take_way(struct search *search, struct point end)
{
    uint32_t *start = search->left.start;
    const int32_t taken = reach_at(search, end.edits, end.diagonal);

    for (struct point point = end; point.edits >= 0;) {
        int32_t from = 0;

        for (int32_t i = after_edit(search, point, &from); i < reach_at(search, point.edits, point.diagonal);
             i++)
            pairing_join(search->pairing, start[OLD] + (uint32_t)i,
                         start[NEW] + (uint32_t)(i + point.diagonal));
        point = (struct point){point.edits - 1, from};
    }
    start[OLD] += (uint32_t)taken;
    start[NEW] += (uint32_t)(taken + end.diagonal);
}

static bool align(struct search *search, struct stretch stretch, bool may_settle)
{
    uint64_t *const *key = search->pairing->key;
    uint32_t *end = search->left.end;

    search->left = stretch;
    while (length_left(search, OLD) && length_left(search, NEW)) {
        struct point best = {0, 0};
        const bool is_whole = explore(search, &best);

        if (!is_whole && key[OLD][end[OLD] - 1] == key[NEW][end[NEW] - 1] && may_settle) {
            while (length_left(search, OLD) && length_left(search, NEW) &&
                   key[OLD][end[OLD] - 1] == key[NEW][end[NEW] - 1])
                pairing_join(search->pairing, --end[OLD], --end[NEW]);
        } else if (is_whole || may_settle) {
            take_way(search, best);
        } else {
            return false;
        }
    }
    return true;
}

static void align_up_to_anchor(void *context, uint32_t old, uint32_t new, bool has_moved)
{
    struct search *search = context;
    const uint32_t *start = search->left.start;

    if (old == SINGLE || new == SINGLE || has_moved)
        return;
    align(search, (struct stretch){{start[OLD], start[NEW]}, {old, new}}, true);
    pairing_join(search->pairing, old, new);
    search->left = (struct stretch){{old + 1, new + 1}, {old + 1, new + 1}};
}

static void align_by_anchors(struct search *search)
{
    const struct pairing *pairing = search->pairing;
    struct pairing runs = pairing_new(pairing->count[OLD], pairing->count[NEW]);
    const uint32_t *start = search->left.start;

    age_foreach (age)
        for (uint32_t i = 0; i + RUN_LENGTH <= pairing->count[age]; i++)
            runs.key[age][i] = hash_bytes(0, pairing->key[age] + i, RUN_LENGTH * sizeof(uint64_t));
    pair_unique_keys(&runs);
    pairing_walk(&runs, align_up_to_anchor, search);
    align(search, (struct stretch){{start[OLD], start[NEW]}, {pairing->count[OLD], pairing->count[NEW]}},
          true);
    pairing_free(&runs);
}

void pair_in_order(struct pairing *pairing)
{
    struct search search = {.pairing = pairing, .reaches = xcalloc(1, sizeof(int32_t)), .capacity = 1};

    if (!align(&search, (struct stretch){{0, 0}, {pairing->count[OLD], pairing->count[NEW]}}, false))
        align_by_anchors(&search);
    free(search.reaches);
}
