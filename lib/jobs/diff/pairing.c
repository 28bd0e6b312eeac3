#include "jobs/diff/pairing.h"

#include "base/hash_map.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Up to so many comparisons are quicker than a table. */
enum { FEW_COMPARISONS = 400 };

struct pairing pairing_new(size_t old_count, size_t new_count)
{
    struct pairing pairing = {.count = {(uint32_t)old_count, (uint32_t)new_count}};
    const size_t count = old_count + new_count + 1;

    pairing.partner[OLD] = memset(xmalloc(count * sizeof(uint32_t)), 0xff, count * sizeof(uint32_t));
    pairing.partner[NEW] = pairing.partner[OLD] + old_count;
    pairing.key[OLD] = xcalloc(count, sizeof(uint64_t));
    pairing.key[NEW] = pairing.key[OLD] + old_count;
    return pairing;
}

void pairing_free(struct pairing *pairing)
{
    free(pairing->partner[OLD]);
    free(pairing->key[OLD]);
}

static bool has_single(const struct pairing *pairing, enum age age)
{
    for (uint32_t i = 0; i < pairing->count[age]; i++)
        if (pairing->partner[age][i] == SINGLE)
            return true;
    return false;
}

bool pairing_is_open(const struct pairing *pairing)
{
    return has_single(pairing, OLD) && has_single(pairing, NEW);
}

static uint64_t open_key(const struct pairing *pairing, enum age age, uint32_t position)
{
    return pairing->partner[age][position] == SINGLE ? pairing->key[age][position] : 0;
}

static void pair_few(struct pairing *pairing)
{
    for (uint32_t new = 0; new < pairing->count[NEW]; new ++)
        for (uint32_t old = 0; old < pairing->count[OLD] && open_key(pairing, NEW, new); old++)
            if (open_key(pairing, OLD, old) == pairing->key[NEW][new])
                pairing_join(pairing, old, new);
}

void pair_equal_keys(struct pairing *pairing)
{
    if ((uint64_t)pairing->count[OLD] * pairing->count[NEW] <= FEW_COMPARISONS) {
        pair_few(pairing);
        return;
    }

    /* Both hold a position plus one. */
    struct hash_map first = {0};
    uint32_t *next = xcalloc(pairing->count[OLD], sizeof *next);

    for (uint32_t old = pairing->count[OLD]; old--;) {
        if (!open_key(pairing, OLD, old))
            continue;

        uint32_t *head = hash_map_at(&first, pairing->key[OLD][old]);

        next[old] = *head;
        *head = old + 1;
    }
    for (uint32_t new = 0; new < pairing->count[NEW]; new ++) {
        const uint64_t key = open_key(pairing, NEW, new);
        const uint32_t head = key ? hash_map_get(&first, key) : 0;

        if (head && head != SINGLE) {
            pairing_join(pairing, head - 1, new);
            *hash_map_at(&first, key) = next[head - 1] ? next[head - 1] : SINGLE;
        }
    }
    hash_map_free(&first);
    free(next);
}

void pair_unique_keys(struct pairing *pairing)
{
    age_foreach (age) {
        struct hash_map counts = {0};

        for (uint32_t i = 0; i < pairing->count[age]; i++)
            if (open_key(pairing, age, i))
                ++*hash_map_at(&counts, pairing->key[age][i]);
        for (uint32_t i = 0; i < pairing->count[age]; i++)
            if (hash_map_get(&counts, pairing->key[age][i]) > 1)
                pairing->key[age][i] = 0;
        hash_map_free(&counts);
    }
    pair_equal_keys(pairing);
}

/* A longest rising subsequence of the partners. It returns a flag for each new item, for the caller to free.
 */
static bool *find_steady(const struct pairing *pairing)
{
    const uint32_t *partner = pairing->partner[NEW];
    const size_t count = pairing->count[NEW];
    bool *steady = xcalloc(count + 1, sizeof *steady);
    uint32_t *ends = xcalloc(2 * count + 1, sizeof *ends); /* of the best subsequence of each length */
    uint32_t *before = ends + count;
    uint32_t length = 0;

    for (uint32_t new = 0; new < count; new ++) {
        if (partner[new] == SINGLE)
            continue;

        uint32_t low = length && partner[ends[length - 1]] < partner[new] ? length : 0;

        for (uint32_t high = length; low < high;) {
            const uint32_t middle = low + (high - low) / 2;

            if (partner[ends[middle]] < partner[new])
                low = middle + 1;
            else
                high = middle;
        }
        before[new] = low ? ends[low - 1] : SINGLE;
        ends[low] = new;
        length += low == length;
    }
    for (uint32_t new = length ? ends[length - 1] : SINGLE; new != SINGLE; new = before[new])
        steady[new] = true;
    free(ends);
    return steady;
}

void pairing_key_by_gaps(struct pairing *pairing)
{
    bool *steady = find_steady(pairing);

    age_foreach (age) {
        uint64_t gap = 1;

        for (uint32_t i = 0; i < pairing->count[age]; i++) {
            const uint32_t new = age == NEW ? i : pairing->partner[OLD][i];

            pairing->key[age][i] = gap;
            gap += new != SINGLE &&steady[new];
        }
    }
    free(steady);
}

void pairing_walk(const struct pairing *pairing, pair_visitor visit, void *context)
{
    const uint32_t *partner = pairing->partner[OLD];
    bool *steady = find_steady(pairing);

    for (uint32_t old = 0, new = 0;; old += steady[new ++]) {
        for (; old < pairing->count[OLD] && (partner[old] == SINGLE || !steady[partner[old]]); old++)
            if (partner[old] == SINGLE)
                visit(context, old, SINGLE, false);
        if (new == pairing->count[NEW])
            break;
        visit(context, pairing->partner[NEW][new], new, pairing->partner[NEW][new] != SINGLE && !steady[new]);
    }
    free(steady);
}
