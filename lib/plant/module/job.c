/* The part of a job that deals with trouble: writes that fail, a module out of sight, and signals. */
#include "plant/module/steps.h"

#include "base/clock.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

/* For a write that was not sent, and for one that only takes a request back. */
enum { MOST_TRIES = 3 };

void job_start(struct job *job, const struct order *order, const struct conduct *conduct)
{
    *job = (struct job){.order = *order, .conduct = conduct, .due = NEVER};
    job->stops_on_failure = order->kind == JOB_RUN;
    /* The check rewrites the values, and the order may serve another job. */
    job->order.assignments =
        arena_allocate(&job->arena, order->assignment_count * sizeof *order->assignments);
    for (size_t i = 0; i < order->assignment_count; i++)
        job->order.assignments[i] = order->assignments[i];
}

void job_free(struct job *job)
{
    free(job->steps);
    arena_free(&job->arena);
    *job = (struct job){0};
}

static bool name_service(const struct job *job, struct error *error)
{
    const struct service *service = job->order.service;

    return error_add_context(error, "%s", service->module ? service->module : service->control.name);
}

bool job_check(struct job *job, struct error *error)
{
    return check_order(job, error) || name_service(job, error);
}

static void tell(const struct job *job, const char *what, const char *detail)
{
    const struct service *service = job->order.service;

    job->conduct->note("%s: %s%s", service->module ? service->module : service->control.name, what, detail);
}

static void add_to_failure(struct job *job, const char *what, const char *detail)
{
    const struct error cause = job->failure;

    error_set(&job->failure, cause.status, "%s; %s%s", cause.message, what, detail);
}

static void give_up(struct job *job, const struct error *reason)
{
    if (job->stage == JOB_STOPPING) {
        add_to_failure(job, "it may still be running: ", reason->message);
        job->failure.status = status_worst(job->failure.status, reason->status);
        job->has_moved = false;
    } else if (job->stage <= JOB_WORKING) {
        job->failure = *reason;
    } else {
        return;
    }
    job->stage = JOB_WITHDRAWING;
    job->failed_writes = 0;
}

void job_give_up(struct job *job, const struct error *reason)
{
    if (job->stage <= JOB_WORKING)
        give_up(job, reason);
}

static bool is_withdrawal(const struct job *job)
{
    const struct handshake *shake = &job->shake;

    return shake->standing == job->write.assembly && shake->standing_role == job->write.role &&
           !text_equals(job->write.text, shake->standing_text);
}

static void take_withdrawal(struct job *job)
{
    const char *name = job->write.assembly->at[job->write.role]->name;

    if (job->write.delivery != WRITE_DELIVERED && job->failed_writes < MOST_TRIES)
        return;
    if (job->write.delivery != WRITE_DELIVERED)
        tell(job, "warning: a request could not be withdrawn, and may still act; check ", name);
    job->shake.standing = NULL;
    job->failed_writes = 0;
}

static void take_delivery(struct job *job)
{
    struct write *write = &job->write;
    /* Clearing an input asks for nothing, so it may be repeated. */
    const bool counts = write->delivery == WRITE_DELIVERED ||
                        (write->delivery == WRITE_LOST && job->shake.phase != INPUT_CLEARED);

    job->awaits_delivery = false;
    job->failed_writes = write->delivery == WRITE_DELIVERED ? 0 : job->failed_writes + 1;
    if (is_withdrawal(job)) {
        take_withdrawal(job);
    } else if (counts) {
        const uint32_t code = write->role == COMMAND_EXT ? (uint32_t)strtoul(write->text, NULL, 10) : 0;

        job->shake.is_delivered = write->delivery == WRITE_DELIVERED;
        job->has_started |= code == START;
        job->has_moved |= (code & ~(uint32_t)(RESET | STOP | ABORT)) != 0;
        job->failed_writes = 0;
        if (write->delivery == WRITE_LOST)
            tell(job, "a write got no reply, and is not repeated: ", write->problem.message);
    } else {
        job->shake = job->before_write;
        if (write->delivery == WRITE_REFUSED || job->failed_writes >= MOST_TRIES) {
            error_add_context(&write->problem, "cannot write %s", write->assembly->at[write->role]->name);
            give_up(job, &write->problem);
        }
    }
}

/* A module that runs for us is waited for much longer than one that we only talk to. */
static int64_t patience(const struct job *job, const struct turn *turn)
{
    const bool watches = job->stage == JOB_WORKING && job->steps[job->position].kind == STEP_WATCH;

    return watches && !turn->interruption ? job->conduct->wait : job->conduct->timeout;
}

static void look(struct job *job, const struct turn *turn)
{
    const uint32_t state = service_state(job->order.service);
    struct error problem;

    if (!service_is_seen(job->order.service, &problem)) {
        if (!job->is_blind)
            tell(job, "out of sight: ", problem.message);
        job->is_blind = true;
        if (turn->now - later(job->last_seen, job->stage == JOB_STOPPING ? job->shake.since : 0) >=
            patience(job, turn))
            give_up(job, &problem);
        return;
    }
    if (job->is_blind)
        tell(job, "in sight again", "");
    if (state != job->state) {
        job->state = state;
        job->state_since = turn->now;
        if (state == HELD && job->has_started && job->order.kind == JOB_RUN && job->stage == JOB_WORKING)
            tell(job, "it is HELD; waiting for unhold", "");
    }
    job->is_blind = false;
    job->last_seen = turn->now;
}

/* A Stop or an Abort is seen through. So is the way through Operator, which would lock out the next job. */
static bool may_be_interrupted(const struct job *job)
{
    const struct job_step *step = &job->steps[job->position];
    const struct handshake *shake = &job->shake;

    if (step->kind == STEP_MODE || step->kind == STEP_OWN_MODE)
        return !(shake->phase == ASKED && (shake->asked == STATE_OP_OP || shake->asked == STATE_AUT_OP));
    return step->kind != STEP_COMMAND || step->wish.command->fault < FAULT_STOP || shake->phase < ASKED;
}

static void take_interruption(struct job *job, const struct turn *turn)
{
    struct error reason;

    if (!turn->interruption || job->is_interrupted || (job->stage == JOB_WORKING && !may_be_interrupted(job)))
        return;
    job->is_interrupted = true;
    error_set(&reason, STATUS_INVALID, "%s", turn->interruption);
    job_give_up(job, &reason);
}

static bool owes_stop(const struct job *job)
{
    return job->has_moved && !job->has_completed &&
           (job->is_interrupted || (job->stops_on_failure && job->has_started));
}

static enum turn_end fail(struct job *job, struct turn *turn)
{
    *turn->error = job->failure;
    name_service(job, turn->error);
    return TURN_FAILED;
}

static enum turn_end stop(struct job *job, struct turn *turn)
{
    const struct command_wish wish = {command_coded(STOP), NULL, true, true, true};

    if (job->is_blind)
        return TURN_WAITS;
    if (job->shake.phase < ASKED && !state_in(job->state, ACTIVE_STATES | STOPPING) &&
        state_in(job->state, UINT32_MAX))
        return fail(job, turn);
    job->before_write = job->shake;

    const enum turn_end end = shake_command(&job->shake, turn, &wish);

    if (end == TURN_FAILED && state_fault(job->state) < FAULT_STOP) {
        give_up(job, turn->error);
        return TURN_WAITS;
    }
    if (end != TURN_DONE && end != TURN_FAILED)
        return end;
    add_to_failure(job, "it is now ", state_name(job->state).text);
    return fail(job, turn);
}

/* A Start that was withdrawn may have been read just before, so the state counts only after a cycle. */
static enum turn_end wind_up(struct job *job, struct turn *turn)
{
    if (job->stage == JOB_WITHDRAWING) {
        if (shake_withdraw(&job->shake, turn) == TURN_WRITES)
            return TURN_WRITES;
        if (!owes_stop(job))
            return fail(job, turn);
        job->stage = JOB_SETTLING;
        job->due = turn->now + (job->shake.phase == ASKED ? job->conduct->cycle : 0);
    }
    if (job->stage == JOB_SETTLING) {
        if (turn->now < job->due)
            return TURN_WAITS;
        job->stage = JOB_STOPPING;
        begin_handshake(job, turn, false);
    }
    return stop(job, turn);
}

static enum turn_end advance(struct job *job, struct turn *turn)
{
    if (job->awaits_delivery)
        take_delivery(job);
    take_interruption(job, turn);
    if (job->stage == JOB_CHECKING) {
        if (!job_check(job, turn->error))
            return TURN_FAILED;
        plan_steps(job);
        begin_handshake(job, turn, job->steps->may_take);
        job->stage = JOB_WORKING;
    }
    if (job->steps)
        look(job, turn);
    if (job->stage == JOB_WORKING) {
        const enum turn_end end = job->is_blind ? TURN_WAITS : take_steps(job, turn);

        if (end != TURN_FAILED)
            return end;
        give_up(job, turn->error);
    }
    return wind_up(job, turn);
}

enum turn_end job_turn(struct job *job, struct turn *turn)
{
    const enum turn_end end = advance(job, turn);

    job->awaits_delivery = end == TURN_WRITES;
    return end;
}
