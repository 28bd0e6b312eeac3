#include "plant/module/steps.h"

#include "base/clock.h"
#include "base/escape.h"

void begin_handshake(struct job *job, const struct turn *turn, bool may_take)
{
    job->shake = (struct handshake){.conduct = job->conduct,
                                    .service = job->order.service,
                                    .write = &job->write,
                                    .since = turn->now,
                                    .may_leave_operator = may_take};
}

static bool has_waited(const struct job *job, const struct turn *turn, int64_t time)
{
    return turn->now - job->shake.since >= time;
}

/* An operator or another client may have stepped in since the last turn. */
static bool is_still_ours(const struct job *job, const struct job_step *step, struct error *error)
{
    const enum operation_mode mode = assembly_mode(&job->order.service->control);

    if (job->order.kind == JOB_RUN && job->state != IDLE)
        return error_set(error, STATUS_INVALID, "it has become %s before it was started",
                         state_name(job->state).text);
    return step->kind == STEP_MODE || step->kind == STEP_OFFLINE || mode == MODE_EXTERNAL ||
           error_set(error, STATUS_INVALID, "its mode has been changed to %s", mode_names[mode]);
}

static bool check_unchanged(const struct assembly *assembly, enum role echo, const char *text,
                            struct error *error)
{
    const struct variable *shown = assembly->at[echo];

    return !shown || variable_holds(shown, text) ||
           error_set(error, STATUS_INVALID, "%s of %s has been changed to %s since we set it", shown->name,
                     assembly->name, quote(variable_shown(shown)).text);
}

static bool are_choices_unchanged(const struct order *order, struct error *error)
{
    for (size_t i = 0; i < order->assignment_count; i++) {
        const struct assignment *assignment = &order->assignments[i];

        if (!assignment->index &&
            !check_unchanged(&assignment->parameter->assembly, V_REQ, assignment->text, error))
            return false;
    }
    return !order->procedure ||
           check_unchanged(&order->service->control, PROCEDURE_REQ, order->procedure->id, error);
}

static enum turn_end command(struct job *job, struct turn *turn, const struct job_step *step)
{
    if (step->prepares && job->shake.phase < ASKED && !are_choices_unchanged(&job->order, turn->error))
        return TURN_FAILED;
    return shake_command(&job->shake, turn, &step->wish);
}

static enum turn_end go_offline(struct job *job, struct turn *turn, const struct assignment *assignment)
{
    const struct variable *out = assignment->parameter->assembly.at[V_OUT];

    if (job->shake.phase == NOT_ASKED) {
        if (!out || variable_holds(out, assignment->text))
            return TURN_DONE;
        if (!has_waited(job, turn, job->conduct->cycle))
            return TURN_WAITS;
        if (job->state != IDLE)
            return GIVE_UP(turn, "it is applied by way of Offline, so the service must be IDLE");
    }
    return shake_mode(&job->shake, turn, &job->order.service->control, MODE_OFFLINE);
}

static enum turn_end await_proof(struct job *job, struct turn *turn, const struct variable *shown,
                                 const char *text)
{
    /* A fault is for the next step to report. */
    if (!shown || variable_holds(shown, text) || (job->has_started && state_fault(job->state) > FAULT_HOLD))
        return TURN_DONE;
    if (!has_waited(job, turn, job->state == STARTING ? job->conduct->wait : job->conduct->timeout))
        return TURN_WAITS;
    job->stops_on_failure = true;
    return GIVE_UP(turn, "%s is %s, and not %s", shown->name, quote(variable_shown(shown)).text,
                   quote(text).text);
}

static enum turn_end await_procedure(struct job *job, struct turn *turn)
{
    const struct variable *current = job->order.service->control.at[PROCEDURE_CUR];

    if (job->state == COMPLETED && variable_holds(current, "0"))
        return TURN_DONE;
    return await_proof(job, turn, current, job->order.procedure->id);
}

static bool is_time_to_complete(const struct job *job, const struct turn *turn)
{
    return turn->now >= job->due && service_is_ready(job->order.service) && job->state != RESUMING;
}

static enum turn_end watch(struct job *job, struct turn *turn)
{
    const struct order *order = &job->order;
    const uint32_t state = job->state;

    if (state == COMPLETED || (order->detaches && service_is_ready(order->service))) {
        job->has_completed = state == COMPLETED;
        job->position++;
        return TURN_DONE;
    }
    if (state_in(state, STOPPED | ABORTED))
        return GIVE_UP(turn, "it is %s; once the cause is mended, send it reset", state_name(state).text);
    if (state_in(state, IDLE | RESETTING))
        return GIVE_UP(turn, "someone else has reset it, so it is unknown whether it has completed");
    if (order->duration && job->due == NEVER && state_in(state, WORKING_STATES))
        job->due = turn->now + order->duration;
    if (is_time_to_complete(job, turn))
        return TURN_DONE;
    if (!state_in(state, LASTING_STATES) && turn->now - job->state_since >= job->conduct->wait)
        return GIVE_UP(turn, "it is still %s; --wait sets the limit", state_name(state).text);
    return TURN_WAITS;
}

/* A Hold may undo a Complete, so the watch goes on afterwards. */
static enum turn_end complete(struct job *job, struct turn *turn, const struct job_step *step)
{
    const enum turn_end end = job->shake.phase < ASKED && !state_in(job->state, WORKING_STATES)
                                  ? TURN_DONE
                                  : shake_command(&job->shake, turn, &step->wish);

    if (end == TURN_DONE)
        job->position -= 2;
    return end;
}

static enum turn_end report(const struct job *job, const struct turn *turn)
{
    const struct service *service = job->order.service;
    struct buffer *out = turn->output;
    const char *separator = "";

    add_service_head(out, service, turn->time);
    add_service_status(out, service);
    if (job->order.kind == JOB_RUN && job->has_completed) {
        buffer_add_text(out, ",\"report\":{");
        for (size_t i = 0; i < service->parameter_count; i++) {
            const struct parameter *value = &service->parameters[i];

            if (value->kind != OF_REPORT || (value->owner && value->owner != job->order.procedure))
                continue;
            buffer_add_text(out, separator);
            escape_json_string(out, value->assembly.name, strlen(value->assembly.name));
            buffer_add_char(out, ':');
            variable_add_json(out, value->assembly.at[value->assembly.at[V_CUR] ? V_CUR : V_OUT]);
            separator = ",";
        }
        buffer_add_char(out, '}');
    }
    buffer_add_text(out, "}\n");
    return TURN_DONE;
}

static enum turn_end take_parameter_step(struct job *job, struct turn *turn, const struct job_step *step)
{
    const struct assignment *assignment = step->assignment;
    const struct assembly *own = &assignment->parameter->assembly;

    switch (step->kind) {
    case STEP_OWN_MODE:
        return shake_mode(&job->shake, turn, own, MODE_EXTERNAL);
    case STEP_INDEX:
        return shake_value(&job->shake, turn, own, INDEX_EXT, INDEX_CUR, assignment->index);
    case STEP_VALUE:
        return shake_value(&job->shake, turn, own, V_EXT, V_REQ, assignment->text);
    case STEP_APPLY:
        return shake_apply(&job->shake, turn, assignment->parameter, assignment->text, step->applies_alone);
    case STEP_OFFLINE:
        return go_offline(job, turn, assignment);
    default:
        return await_proof(job, turn, own->at[V_OUT], assignment->text);
    }
}

static enum turn_end take_step(struct job *job, struct turn *turn, const struct job_step *step)
{
    const struct order *order = &job->order;
    const struct assembly *control = &order->service->control;

    if (step->prepares && (step->kind != STEP_COMMAND || job->shake.phase < ASKED) &&
        !is_still_ours(job, step, turn->error))
        return TURN_FAILED;
    if (step->assignment) {
        const enum turn_end end = take_parameter_step(job, turn, step);

        if (end == TURN_FAILED)
            error_add_context(turn->error, "%s", step->assignment->parameter->assembly.name);
        return end;
    }
    switch (step->kind) {
    case STEP_MODE:
        return shake_mode(&job->shake, turn, control, order->kind == JOB_MODE ? order->mode : MODE_EXTERNAL);
    case STEP_PROCEDURE:
        return shake_value(&job->shake, turn, control, PROCEDURE_EXT, PROCEDURE_REQ, order->procedure->id);
    case STEP_COMMAND:
        return command(job, turn, step);
    case STEP_PROCEDURE_RUNS:
        return await_procedure(job, turn);
    case STEP_WATCH:
        return watch(job, turn);
    case STEP_COMPLETE:
        return complete(job, turn, step);
    default:
        return report(job, turn);
    }
}

enum turn_end take_steps(struct job *job, struct turn *turn)
{
    while (job->position < job->step_count) {
        job->before_write = job->shake;

        const enum turn_end end = take_step(job, turn, &job->steps[job->position]);

        if (end != TURN_DONE)
            return end;
        job->position++;
        begin_handshake(job, turn, job->position < job->step_count && job->steps[job->position].may_take);
    }
    return TURN_DONE;
}
