#include "jobs/diff/children.h"

#include "base/hash.h"
#include "base/memory.h"
#include "doc/elements.h"
#include "jobs/diff/alignment.h"
#include "jobs/diff/likeness.h"

#include <stdlib.h>

/* 0 for an item without a name. A reference to an identifiable whose id has changed goes by the new id. */
static uint64_t name_of(const struct node *item, const struct map *renamed)
{
    const char *language = node_field_text(item, FIELD_LANGUAGE);

    if (node_is_a(item, CLASS_ABSTRACT_LANG_STRING))
        return language ? hash_ignoring_case(1, language, strlen(language)) : 0;
    switch (item->class) {
    case CLASS_REFERENCE: {
        const uint64_t id = name_hash(reference_first_value(item));
        const struct entry *successor = renamed ? map_get(renamed, (const char *)&id, sizeof id) : NULL;

        return successor ? successor->id : id;
    }
    case CLASS_QUALIFIER:
        return name_hash(
            node_field_text(item, node_field(item, FIELD_TYPE) ? FIELD_TYPE : FIELD_QUALIFIER_TYPE));
    case CLASS_EXTENSION:
    case CLASS_SPECIFIC_ASSET_ID:
        return name_hash(node_field_text(item, FIELD_NAME));
    case CLASS_VALUE_REFERENCE_PAIR:
        return name_hash(node_field_text(item, FIELD_VALUE));
    case CLASS_OPERATION_VARIABLE:
        return name_hash(node_field_text(node_field(item, FIELD_VALUE), FIELD_ID_SHORT));
    default:
        return name_hash(node_field_text(item, FIELD_ID_SHORT));
    }
}

static void key_by_digests(struct children *children)
{
    age_foreach (age)
        memcpy(children->pairing.key[age], children->digests[age],
               children->pairing.count[age] * sizeof(uint64_t));
}

/* Equal items that the alignment has left over have moved. But where a value is common in the list, and one
   such has just taken the place of another, that is a change: the same change elsewhere makes it no move. */
static void pair_moved(struct children *children)
{
    struct pairing *pairing = &children->pairing;
    int32_t *surplus = xcalloc((size_t)pairing->count[OLD] + 2, sizeof *surplus); /* of old items, by gap */
    struct hash_map counts = {0};
    uint64_t balance = 0; /* stays 0 where one list is the other in another order */

    pairing_key_by_gaps(pairing);
    age_foreach (age)
        for (uint32_t i = 0; i < pairing->count[age]; i++) {
            ++*hash_map_at(&counts, children->digests[age][i]);
            balance += age == OLD ? children->digests[age][i] : -children->digests[age][i];
            surplus[pairing->key[age][i]] += age == OLD ? 1 : -1;
        }
    age_foreach (age)
        for (uint32_t i = 0; i < pairing->count[age]; i++) {
            const uint64_t digest = children->digests[age][i];
            const bool is_replaced =
                balance && !surplus[pairing->key[age][i]] && hash_map_get(&counts, digest) > 2;

            pairing->key[age][i] = is_replaced ? 0 : digest;
        }
    pair_equal_keys(pairing);
    hash_map_free(&counts);
    free(surplus);
}

/* Items of one class get one key; with `by_gaps` only between the same steady pairs. Named ones get none. */
static void key_nameless(struct children *children, bool is_list, bool by_gaps)
{
    struct pairing *pairing = &children->pairing;

    if (by_gaps)
        pairing_key_by_gaps(pairing);
    age_foreach (age)
        for (uint32_t i = 0; i < pairing->count[age]; i++) {
            const struct node *item = children->items[age][i];
            const uint64_t gap = by_gaps ? pairing->key[age][i] : 0;

            pairing->key[age][i] =
                is_list || !name_of(item, NULL) ? hash_bytes(item->class, &gap, sizeof gap) : 0;
        }
}

static void pair_unequal(struct children *children, bool is_list, const struct map *renamed)
{
    struct pairing *pairing = &children->pairing;

    if (!is_list) {
        age_foreach (age)
            for (uint32_t i = 0; i < pairing->count[age]; i++)
                pairing->key[age][i] = name_of(children->items[age][i], age == OLD ? renamed : NULL);
        pair_equal_keys(pairing);
    }
    if (!pairing_is_open(pairing))
        return;
    if (pairing->count[OLD] > 1 || pairing->count[NEW] > 1) {
        key_nameless(children, is_list, false);
        pair_by_own_values(pairing, children->items);
        key_nameless(children, is_list, children->is_ordered);
        pair_by_any_values(pairing, children->items);
    }
    key_nameless(children, is_list, children->is_ordered);
    pair_equal_keys(pairing);
}

struct children children_pair(const struct node *const arrays[AGE_COUNT], const struct side sides[AGE_COUNT],
                              const struct map *renamed)
{
    struct children children = {
        .pairing = pairing_new(arrays[OLD] ? arrays[OLD]->length : 0, arrays[NEW] ? arrays[NEW]->length : 0),
        .is_ordered = true};
    bool is_list = false;

    age_foreach (age) {
        const struct node *array = arrays[age];

        children.items[age] = xcalloc((size_t)children.pairing.count[age] + 1, sizeof(struct node *));
        children.digests[age] = xcalloc((size_t)children.pairing.count[age] + 1, sizeof(uint64_t));
        node_foreach (item, array) {
            const uint64_t digest = content_digest(item, &sides[age].rules);

            children.items[age][item->index] = item;
            children.digests[age][item->index] = digest ? digest : 1;
        }
        children.is_ordered &= array && content_is_ordered(array);
        is_list |=
            array && array->field == FIELD_VALUE && node_is_a(array->parent, CLASS_SUBMODEL_ELEMENT_LIST);
    }
    key_by_digests(&children);
    if (children.is_ordered)
        pair_in_order(&children.pairing);
    else
        pair_equal_keys(&children.pairing);
    if (children.is_ordered && pairing_is_open(&children.pairing))
        pair_moved(&children);
    if (pairing_is_open(&children.pairing))
        pair_unequal(&children, is_list, renamed);
    return children;
}

void children_free(struct children *children)
{
    pairing_free(&children->pairing);
    age_foreach (age) {
        free(children->items[age]);
        free(children->digests[age]);
    }
}
