#include "i40/bid/ledger.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>

enum { BYTES_PER_UNIT = 8192, SHARES_IN_LIMIT = 100, CLOSED_LIMIT = 2000, FINISHED_LIMIT = 10000 };

struct share {
    size_t weight;
    char requester[];
};

static struct buffer make_key(const char *requester, const char *id)
{
    struct buffer key = {0};

    buffer_add(&key, requester, strlen(requester) + 1);
    buffer_add_text(&key, id);
    return key;
}

struct conversation *ledger_find(const struct ledger *ledger, const char *requester, const char *id)
{
    struct buffer key = make_key(requester, id);
    struct conversation *found = map_get(&ledger->by_key, key.data, key.length);

    buffer_free(&key);
    return found;
}

static void put_timer(struct ledger *ledger, size_t index, struct conversation *conversation)
{
    ledger->timers[index] = conversation;
    conversation->timer_index = index;
}

/* Moves a member of the heap up or down to its place. */
static void sift(struct ledger *ledger, struct conversation *conversation)
{
    struct conversation **timers = ledger->timers;
    size_t index = conversation->timer_index;

    for (; index && timers[(index - 1) / 2]->due > conversation->due; index = (index - 1) / 2)
        put_timer(ledger, index, timers[(index - 1) / 2]);
    for (size_t child; (child = 2 * index + 1) < ledger->all.count; index = child) {
        child += child + 1 < ledger->all.count && timers[child + 1]->due < timers[child]->due;
        if (timers[child]->due >= conversation->due)
            break;
        put_timer(ledger, index, timers[child]);
    }
    put_timer(ledger, index, conversation);
}

struct conversation *ledger_add(struct ledger *ledger, const char *requester, const char *id)
{
    struct conversation *conversation = xmalloc(sizeof *conversation);
    const struct buffer key = make_key(requester, id);

    *conversation = (struct conversation){.key = key.data,
                                          .key_length = key.length,
                                          .requester = key.data,
                                          .id = key.data + strlen(requester) + 1,
                                          .stage = STAGE_CLOSED,
                                          .due = NEVER,
                                          .booking = {.deadline = NEVER, .owner = conversation}};
    map_add(&ledger->by_key, key.data, key.length, conversation);
    ledger->timers = grow_array(ledger->timers, &ledger->timer_capacity, ledger->all.count + 1,
                                sizeof(struct conversation *));
    put_timer(ledger, ledger->all.count, conversation);
    chain_append(&ledger->all, &conversation->by_age, conversation);
    return conversation;
}

static size_t weigh(const struct conversation *conversation)
{
    const char *const texts[] = {conversation->call_id, conversation->call,    conversation->answer,
                                 conversation->order,   conversation->outcome, conversation->requested};
    size_t bytes = conversation->key_length;

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        bytes += texts[i] ? strlen(texts[i]) : 0;
    return 1 + bytes / BYTES_PER_UNIT;
}

static size_t *total_for(struct ledger *ledger, enum stage stage)
{
    return stage == STAGE_CLOSED     ? &ledger->closed_weight
           : stage == STAGE_FINISHED ? &ledger->finished_weight
                                     : &ledger->open_weight;
}

static void take_weight_off(struct ledger *ledger, const struct conversation *conversation)
{
    const size_t length = strlen(conversation->requester);

    *total_for(ledger, conversation->stage) -= conversation->weight;
    if (conversation->stage >= STAGE_CLOSED)
        return;

    struct share *share = map_get(&ledger->shares, conversation->requester, length);

    share->weight -= conversation->weight;
    if (!share->weight)
        free(map_remove(&ledger->shares, conversation->requester, length));
}

static void put_weight_on(struct ledger *ledger, struct conversation *conversation)
{
    const size_t length = strlen(conversation->requester);

    conversation->weight = weigh(conversation);
    *total_for(ledger, conversation->stage) += conversation->weight;
    if (conversation->stage >= STAGE_CLOSED)
        return;

    struct share *share = map_get(&ledger->shares, conversation->requester, length);

    if (!share) {
        share = xcalloc(1, sizeof *share + length);
        memcpy(share->requester, conversation->requester, length);
        map_add(&ledger->shares, share->requester, length, share);
    }
    share->weight += conversation->weight;
    conversation->beyond_share = share->weight > 1 + ledger->open_limit / SHARES_IN_LIMIT;
}

static struct chain *pool_for(struct ledger *ledger, const struct conversation *conversation)
{
    switch (conversation->stage) {
    case STAGE_AWAITING_QUOTE:
        return &ledger->awaiting_quote[conversation->beyond_share];
    case STAGE_PROPOSED:
        return conversation->beyond_share ? &ledger->displaceable : NULL;
    case STAGE_CLOSED:
        return &ledger->closed;
    case STAGE_FINISHED:
        return &ledger->finished;
    default:
        return NULL;
    }
}

void ledger_move(struct ledger *ledger, struct conversation *conversation, enum stage stage, int64_t due)
{
    take_weight_off(ledger, conversation);
    chain_unlink(&conversation->in_pool);
    conversation->stage = stage;
    conversation->due = due;
    put_weight_on(ledger, conversation);
    sift(ledger, conversation);

    struct chain *pool = pool_for(ledger, conversation);
    const size_t limit = stage == STAGE_CLOSED ? CLOSED_LIMIT : FINISHED_LIMIT;

    while (stage >= STAGE_CLOSED && *total_for(ledger, stage) > limit && pool->first)
        ledger_forget(ledger, chain_first(pool));
    if (pool)
        chain_append(pool, &conversation->in_pool, conversation);
}

void ledger_forget(struct ledger *ledger, struct conversation *conversation)
{
    take_weight_off(ledger, conversation);
    map_remove(&ledger->by_key, conversation->key, conversation->key_length);
    chain_unlink(&conversation->in_pool);
    chain_unlink(&conversation->by_age);

    struct conversation *last = ledger->timers[ledger->all.count];

    if (last != conversation) {
        put_timer(ledger, conversation->timer_index, last);
        sift(ledger, last);
    }
    free(conversation->key);
    free(conversation->call_id);
    free(conversation->call);
    free(conversation->answer);
    free(conversation->proposal_id);
    free(conversation->requested);
    free(conversation->order);
    free(conversation->closure);
    free(conversation->outcome);
    free(conversation);
}

void ledger_free(struct ledger *ledger)
{
    for (size_t count = ledger->all.count; count; count--)
        ledger_forget(ledger, ledger->timers[count - 1]);
    map_free(&ledger->by_key);
    map_free(&ledger->shares);
    free(ledger->timers);
}

bool ledger_has_room(const struct ledger *ledger, size_t bytes, bool another)
{
    const size_t weight = another + bytes / BYTES_PER_UNIT;

    return !weight || !ledger->open_weight || ledger->open_weight + weight <= ledger->open_limit;
}

struct conversation *ledger_first_to_displace(const struct ledger *ledger)
{
    return chain_first(ledger->displaceable.first ? &ledger->displaceable : &ledger->awaiting_quote[true]);
}

struct conversation *ledger_first_to_quote(const struct ledger *ledger)
{
    return chain_first(&ledger->awaiting_quote[!ledger->awaiting_quote[false].first]);
}

struct conversation *ledger_first_due(const struct ledger *ledger)
{
    return ledger->all.count ? ledger->timers[0] : NULL;
}

struct conversation *ledger_next_open(const struct ledger *ledger, const struct conversation *after)
{
    for (const struct link *link = after ? after->by_age.next : ledger->all.first; link; link = link->next)
        if (((const struct conversation *)link->member)->stage < STAGE_CLOSED)
            return link->member;
    return NULL;
}
