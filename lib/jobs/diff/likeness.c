#include "jobs/diff/likeness.h"

#include "base/hash.h"
#include "base/memory.h"
#include "doc/content.h"

#include <stdlib.h>

/* A value that more items share tells little, and would make the time quadratic. */
enum { MOST_SHARERS = 8 };
/* So many values in common, which no sibling has, are no chance. */
enum { ENOUGH_SHARED = 3 };

/* One value at one place within an item. */
struct trait {
    uint64_t hash;
    uint32_t age;
    uint32_t item;
};

struct match {
    uint32_t old;
    uint32_t new;
    float share; /* of their traits, from 0 to 1 */
};

struct likeness {
    struct pairing *pairing;
    struct trait *traits;
    size_t trait_count, trait_capacity;
    struct match *matches;
    size_t match_count, match_capacity;
    uint32_t *weights[AGE_COUNT]; /* the number of each item's traits that count */
};

#define ORDER(one, other) (((one) > (other)) - ((one) < (other)))

static void add_trait(struct likeness *likeness, struct trait trait, const struct node *scalar)
{
    const uint64_t value = content_digest(scalar, &(struct content_rules){0});

    trait.hash = hash_bytes(trait.hash, &value, sizeof value);
    likeness->traits =
        grow_array(likeness->traits, &likeness->trait_capacity, likeness->trait_count + 1, sizeof trait);
    likeness->traits[likeness->trait_count++] = trait;
}

/* The trait's hash is that of the place so far. */
static void add_traits(struct likeness *likeness, struct trait trait, const struct node *node)
{
    static const struct content_rules values = {.values_only = true};

    if (node->kind > NODE_ARRAY)
        add_trait(likeness, trait, node);
    node_foreach (child, node) {
        const struct node *name = node_field(child, FIELD_ID_SHORT);
        struct trait below = trait;

        if (node->kind == NODE_OBJECT && (child->field == FIELD_ID_SHORT || !content_counts(child, &values)))
            continue;
        below.hash = node_text(name) && content_counts(name, &values)
                         ? hash_bytes(trait.hash, name->text, name->length)
                         : hash_bytes(trait.hash, &child->field, sizeof child->field);
        add_traits(likeness, below, child);
    }
}

static int compare_traits(const void *first, const void *second)
{
    const struct trait *one = first;
    const struct trait *other = second;

    return one->hash != other->hash ? ORDER(one->hash, other->hash)
           : one->age != other->age ? ORDER(one->age, other->age)
                                    : ORDER(one->item, other->item);
}

static int compare_places(const void *first, const void *second)
{
    const struct match *one = first;
    const struct match *other = second;

    return one->new != other->new ? ORDER(one->new, other->new) : ORDER(one->old, other->old);
}

static int compare_shares(const void *first, const void *second)
{
    const int order = ORDER(((const struct match *)second)->share, ((const struct match *)first)->share);

    return order ? order : compare_places(first, second);
}

static void collect_traits(struct likeness *likeness, const struct node **const items[AGE_COUNT], bool of_all)
{
    const struct pairing *pairing = likeness->pairing;
    size_t kept = 0;

    age_foreach (age)
        for (uint32_t i = 0; i < pairing->count[age]; i++) {
            const struct trait trait = {pairing->key[age][i], age, i};
            const struct node *name = node_field(items[age][i], FIELD_ID_SHORT);

            if (!trait.hash || (!of_all && pairing->partner[age][i] != SINGLE))
                continue;
            add_traits(likeness, trait, items[age][i]);
            if (node_text(name))
                add_trait(likeness, trait, name);
        }
    if (!likeness->traits)
        return;
    qsort(likeness->traits, likeness->trait_count, sizeof *likeness->traits, compare_traits);
    for (size_t i = 0; i < likeness->trait_count; i++)
        if (!kept || compare_traits(&likeness->traits[kept - 1], &likeness->traits[i]))
            likeness->traits[kept++] = likeness->traits[i];
    likeness->trait_count = kept;
}

/* Takes the traits with one hash, the old ones first. */
static void match_sharers(struct likeness *likeness, const struct trait *traits,
                          const size_t count[AGE_COUNT])
{
    const struct trait *end = traits + count[OLD] + count[NEW];

    for (const struct trait *trait = traits; trait < end; trait++)
        likeness->weights[trait->age][trait->item]++;
    for (const struct trait *old = traits; old < traits + count[OLD]; old++)
        for (const struct trait *new = traits + count[OLD]; new < end; new ++) {
            likeness->matches = grow_array(likeness->matches, &likeness->match_capacity,
                                           likeness->match_count + 1, sizeof *likeness->matches);
            likeness->matches[likeness->match_count++] = (struct match){old->item, new->item, 0};
        }
}

static void collect_matches(struct likeness *likeness, size_t most_sharers)
{
    for (size_t start = 0, end = 0; start < likeness->trait_count; start = end) {
        size_t count[AGE_COUNT] = {0, 0};

        while (end < likeness->trait_count && likeness->traits[end].hash == likeness->traits[start].hash)
            count[likeness->traits[end++].age]++;
        if (count[OLD] <= most_sharers && count[NEW] <= most_sharers)
            match_sharers(likeness, likeness->traits + start, count);
    }
}

static void join_best(struct likeness *likeness, bool takes_any)
{
    struct pairing *pairing = likeness->pairing;
    struct match *matches = likeness->matches;
    size_t count = 0;

    qsort(matches, likeness->match_count, sizeof *matches, compare_places);
    for (size_t start = 0, end = 0; start < likeness->match_count; start = end) {
        struct match match = matches[start];

        while (end < likeness->match_count && !compare_places(&match, &matches[end]))
            end++;

        const size_t shared = end - start;
        const uint32_t old = likeness->weights[OLD][match.old];
        const uint32_t new = likeness->weights[NEW][match.new];

        match.share = (float)(2 * shared) / (float)(old + new);
        if (takes_any || shared >= ENOUGH_SHARED || 2 * shared >= old || 2 * shared >= new)
            matches[count++] = match;
    }
    qsort(matches, count, sizeof *matches, compare_shares);
    for (const struct match *match = matches; match < matches + count; match++)
        if (pairing->partner[OLD][match->old] == SINGLE && pairing->partner[NEW][match->new] == SINGLE)
            pairing_join(pairing, match->old, match->new);
}

static void pair_by_values(struct pairing *pairing, const struct node **const items[AGE_COUNT], bool own_only)
{
    struct likeness likeness = {.pairing = pairing};

    if (!pairing_is_open(pairing))
        return;
    age_foreach (age)
        likeness.weights[age] = xcalloc(pairing->count[age], sizeof(uint32_t));
    collect_traits(&likeness, items, own_only);
    collect_matches(&likeness, own_only ? 1 : MOST_SHARERS);
    if (likeness.matches)
        join_best(&likeness, !own_only);
    age_foreach (age)
        free(likeness.weights[age]);
    free(likeness.traits);
    free(likeness.matches);
}

void pair_by_own_values(struct pairing *pairing, const struct node **const items[AGE_COUNT])
{
    pair_by_values(pairing, items, true);
}

void pair_by_any_values(struct pairing *pairing, const struct node **const items[AGE_COUNT])
{
    pair_by_values(pairing, items, false);
}
