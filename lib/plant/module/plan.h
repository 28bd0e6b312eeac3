/* Inside module/: what a job checks before it writes, and the steps that it then takes. */
#ifndef PLANT_MODULE_PLAN_H
#define PLANT_MODULE_PLAN_H

#include "plant/module/job.h"

enum step_kind {
    STEP_MODE,
    STEP_OWN_MODE, /* of a parameter */
    STEP_INDEX,
    STEP_VALUE,
    STEP_APPLY,
    STEP_OFFLINE, /* unless the value is in force: leaving Offline applies it */
    STEP_PROCEDURE,
    STEP_COMMAND,
    STEP_IN_FORCE,
    STEP_PROCEDURE_RUNS,
    STEP_WATCH,
    STEP_COMPLETE, /* follows STEP_WATCH, and leads back to it */
    STEP_REPORT,
};

struct job_step {
    enum step_kind kind;
    const struct assignment *assignment; /* or NULL */
    struct command_wish wish;
    bool prepares; /* it comes before the job's own command */
    bool may_take;
    bool applies_alone;
};

/* These go by the values that were read last. The first leaves each value as it is to be written. */
bool check_order(struct job *job, struct error *error);
void plan_steps(struct job *job);

#endif
