/* One thing that is done with one service, as a row of handshakes: a whole run, a command, a mode, or only
   values. All that can be refused is refused before the first write. A job that fails withdraws its request,
   and stops what it has started. */
#ifndef PLANT_MODULE_JOB_H
#define PLANT_MODULE_JOB_H

#include "plant/module/handshake.h"

struct assignment {
    const struct parameter *parameter;
    const char *index; /* in an array; or NULL */
    const char *text;
};

enum job_kind { JOB_RUN, JOB_COMMAND, JOB_MODE, JOB_VALUES };

struct order {
    const struct service *service;
    const struct procedure *procedure; /* or NULL */
    struct assignment *assignments;
    size_t assignment_count;
    enum job_kind kind;

    enum operation_mode mode; /* JOB_MODE */
    struct command_wish wish; /* JOB_COMMAND */
    int64_t duration;         /* JOB_RUN: from being ready to Complete; 0 for no limit */
    bool detaches;            /* JOB_RUN: it ends when the service is ready */

    bool keeps_chosen_procedure; /* ours is only for a module that has none */
};

enum job_stage { JOB_CHECKING, JOB_WORKING, JOB_WITHDRAWING, JOB_SETTLING, JOB_STOPPING };

struct job {
    struct order order;
    const struct conduct *conduct;
    struct job_step *steps;
    size_t step_count, step_capacity, position;
    enum job_stage stage;
    struct arena arena;

    struct handshake shake;
    struct handshake before_write; /* to return to, where a write was not sent */
    struct write write;
    bool awaits_delivery;
    unsigned failed_writes; /* in a row */

    int64_t last_seen;
    bool is_blind;
    uint32_t state; /* as last seen, and since when */
    int64_t state_since;
    int64_t due;    /* for Complete */
    bool has_moved; /* a command may have set the service going */
    bool has_started;
    bool has_completed;
    bool stops_on_failure;
    bool is_interrupted;
    struct error failure;
};

/* The job must stay where it is from now on. */
void job_start(struct job *job, const struct order *order, const struct conduct *conduct);
/* What the first turn checks. It may be called before, and writes nothing. */
bool job_check(struct job *job, struct error *error);
enum turn_end job_turn(struct job *job, struct turn *turn);
/* Makes it fail for a reason from outside, unless it has failed already. It still needs its turns. */
void job_give_up(struct job *job, const struct error *reason);
void job_free(struct job *job);

#endif
