/* The plan of one service: which job runs when, and whether another one fits.

   Accepted jobs and proposals with a deadline stand in one line, first come first served, so a proposal
   holds the capacity that its deadline needs. Proposals without a deadline hold none. A job may pass
   others in the line where that makes nobody late. */
#ifndef I40_BID_SCHEDULE_H
#define I40_BID_SCHEDULE_H

#include "i40/bid/chain.h"

#include <stdbool.h>
#include <stdint.h>

#define LONGEST_JOB_MS (INT64_C(366) * 24 * 60 * 60 * 1000)

enum { MAX_CAPACITY = 1000, SCHEDULE_RECHECK_MS = 100 };

struct booking {
    int64_t duration;
    int64_t deadline; /* or NEVER */
    int64_t end;      /* as expected, once it runs */
    bool accepted;
    void *owner;
    struct link link;
};

struct schedule {
    size_t capacity;
    struct chain running;
    struct chain line;
    struct chain loose; /* proposals without a deadline */
    int64_t line_work;  /* the sums of their durations */
    int64_t loose_work;
    size_t accepted_count;  /* in the line */
    int64_t tightest_start; /* none of those has to start earlier */
};

/* When a new job would end, if it and all open proposals were accepted at `decision`. */
int64_t schedule_estimate(const struct schedule *schedule, const struct booking *booking, int64_t now,
                          int64_t decision);
void schedule_add(struct schedule *schedule, struct booking *booking);
/* Takes one that is in no schedule too. */
void schedule_remove(struct schedule *schedule, struct booking *booking);

/* Makes a job of a proposal, whatever comes of it. */
void schedule_commit(struct schedule *schedule, struct booking *booking);
/* The same, but fails where it would be late itself, or make an accepted job late. */
bool schedule_accept(struct schedule *schedule, struct booking *booking, int64_t now);
/* Starts the job whose turn it is, and returns it; or NULL. With `spare_proposals`, a job is held back
   while it would make an open proposal late. */
struct booking *schedule_start_next(struct schedule *schedule, int64_t now, bool spare_proposals);
/* A job waits although there is room. Ask again within SCHEDULE_RECHECK_MS. */
bool schedule_is_holding_back(const struct schedule *schedule);

#endif
