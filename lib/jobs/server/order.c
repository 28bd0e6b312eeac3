#include "jobs/server/order.h"

#include "base/memory.h"

#include <stdlib.h>

static enum round round_of(const struct cargo *cargo, struct address item)
{
    if (item.kind != KIND_CONCEPT)
        return item.kind == KIND_SHELL ? ROUND_SHELLS : ROUND_SUBMODELS;
    return cargo_find(cargo, KIND_SUBMODEL, item.id) || cargo_find(cargo, KIND_SHELL, item.id)
               ? ROUND_NAMESAKES
               : ROUND_CONCEPTS;
}

struct visit {
    struct parcel *parcel;
    const struct referral *next;
};

/* Depth 0 means not yet seen. A chain may be as long as the cargo, so this keeps a stack of its own. */
static void measure_depth(const struct cargo *cargo, struct parcel *start, struct visit *stack)
{
    size_t height = 0;

    start->depth = 1;
    stack[height++] = (struct visit){start, start->referrals};
    while (height) {
        struct visit *top = &stack[height - 1];

        if (!top->next) {
            height--;
            continue;
        }

        struct parcel *target = cargo_find(cargo, top->parcel->address.kind, top->next->id);

        if (target && !target->depth) {
            target->depth = 1;
            stack[height++] = (struct visit){target, target->referrals};
            continue;
        }
        if (target && target != top->parcel && target->depth >= top->parcel->depth)
            top->parcel->depth = target->depth + 1;
        top->next = top->next->next;
    }
}

static int compare_parcels(const void *first, const void *second)
{
    const struct parcel *one = *(struct parcel *const *)first;
    const struct parcel *other = *(struct parcel *const *)second;

    if (one->round != other->round)
        return one->round < other->round ? -1 : 1;
    if (one->depth != other->depth)
        return one->depth < other->depth ? -1 : 1;
    return (one->number > other->number) - (one->number < other->number);
}

void cargo_sort(struct cargo *cargo)
{
    if (!cargo->count)
        return;

    struct visit *stack = xcalloc(cargo->count, sizeof *stack);

    for (size_t i = 0; i < cargo->count; i++) {
        struct parcel *parcel = cargo->parcels[i];

        parcel->number = i;
        parcel->round = round_of(cargo, parcel->address);
        if (!parcel->depth)
            measure_depth(cargo, parcel, stack);
    }
    free(stack);
    qsort(cargo->parcels, cargo->count, sizeof(struct parcel *), compare_parcels);
}

struct parcels cargo_wave(const struct cargo *cargo, size_t start)
{
    struct parcels wave = {cargo->parcels + start, 1};

    while (start + wave.count < cargo->count && wave.items[wave.count]->round == wave.items[0]->round &&
           wave.items[wave.count]->depth == wave.items[0]->depth)
        wave.count++;
    return wave;
}
