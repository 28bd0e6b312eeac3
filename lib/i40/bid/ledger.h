/* A provider's conversations: found by requester and id, woken by their timers, and bounded in memory.

   Each weighs one unit, and one more for every 8 KB that it holds. When the open ones reach their limit,
   those of requesters with more than their fair share give way, so a flood displaces only itself. */
#ifndef I40_BID_LEDGER_H
#define I40_BID_LEDGER_H

#include "base/map.h"
#include "i40/bid/offer.h"
#include "i40/bid/schedule.h"

enum stage {
    STAGE_AWAITING_QUOTE,
    STAGE_QUOTING,
    STAGE_PROPOSED,
    STAGE_QUEUED,
    STAGE_RUNNING,
    /* These are over, and remembered so that a repeated message gets the same answer. */
    STAGE_CLOSED, /* without a job */
    STAGE_FINISHED,
};

/* The messages are lines of JSON, and NULL until they exist or once they are no longer needed. */
struct conversation {
    char *key; /* the requester's id, a null byte, the conversation's id */
    size_t key_length;
    const char *requester; /* these two lie in the key */
    const char *id;

    enum stage stage;
    int64_t due;                   /* when its timer ends, or NEVER */
    const struct service *service; /* NULL where it is not offered */
    struct booking booking;
    char *call_id;
    char *call;        /* until it is answered; longer where the answer does not repeat it */
    char *answer;      /* to the call */
    char *proposal_id; /* NULL unless the answer is a proposal */
    char *requested;   /* the call's delivery time as it was written */
    char *order;       /* the acceptance, with the agreed terms */
    char *closure;     /* why a proposal came to nothing */
    char *outcome;     /* the answer to the acceptance */

    /* The ledger's own. */
    size_t weight;
    bool beyond_share;
    size_t timer_index;
    struct link by_age;
    struct link in_pool;
};

struct ledger {
    size_t open_limit;
    struct map by_key;
    struct map shares;              /* the open weight of each requester */
    struct chain all;               /* oldest first */
    struct chain awaiting_quote[2]; /* indexed by beyond_share */
    struct chain displaceable;      /* proposals beyond a share */
    struct chain closed;
    struct chain finished;
    size_t open_weight;
    size_t closed_weight;
    size_t finished_weight;
    struct conversation **timers; /* a heap of all, by `due` */
    size_t timer_capacity;
};

struct conversation *ledger_find(const struct ledger *ledger, const char *requester, const char *id);
/* A closed conversation, to be filled in and then moved. */
struct conversation *ledger_add(struct ledger *ledger, const char *requester, const char *id) NEVER_NULL;
/* Sets the stage and the timer, and weighs it again. It may forget other conversations that are over. */
void ledger_move(struct ledger *ledger, struct conversation *conversation, enum stage stage, int64_t due);
/* It must be in no schedule. */
void ledger_forget(struct ledger *ledger, struct conversation *conversation);
void ledger_free(struct ledger *ledger);

/* Whether open conversations can grow by so many bytes; by one more conversation if `another`.
   The first always fits, however heavy. */
bool ledger_has_room(const struct ledger *ledger, size_t bytes, bool another);
/* These return NULL where there is none. */
struct conversation *ledger_first_to_displace(const struct ledger *ledger);
struct conversation *ledger_first_to_quote(const struct ledger *ledger);
struct conversation *ledger_first_due(const struct ledger *ledger);
/* The oldest open one after this, or of all. Closing one never frees another that is open. */
struct conversation *ledger_next_open(const struct ledger *ledger, const struct conversation *after);

#endif
