#include "plant/module/line.h"

static const uint32_t scenario_commands[SCENARIO_COUNT] = {START, COMPLETE, UNHOLD, RESET};
static const uint32_t fault_commands[] = {[FAULT_HOLD] = HOLD, [FAULT_STOP] = STOP, [FAULT_ABORT] = ABORT};

void line_free(struct line *line)
{
    for (size_t i = 0; i < line->count; i++)
        job_free(&line->members[i].job);
}

static const struct service *service_of(const struct line_member *member)
{
    return member->order.service;
}

static bool has_operator(const struct line_member *member)
{
    return assembly_mode(&service_of(member)->control) == MODE_OPERATOR;
}

static void begin_job(const struct line *line, struct line_member *member, uint32_t code, bool awaits_goal)
{
    const struct order command = {.kind = JOB_COMMAND,
                                  .service = service_of(member),
                                  .wish = {command_coded(code), NULL, awaits_goal, true, true}};
    const bool has_new_operator =
        line->scenario != LINE_WATCH && !member->had_operator && has_operator(member);

    job_free(&member->job);
    /* --take is not meant for an operator who has stepped in since. */
    member->conduct = *line->conduct;
    member->conduct.take &= !line->is_stopping && !has_new_operator;
    job_start(&member->job, code == START ? &member->order : &command, &member->conduct);
    member->is_busy = true;
}

/* The first failure is the line's. Later ones are only noted. */
static void take_failure(struct line *line, const struct error *error)
{
    if (line->failure.status == STATUS_OK && line->scenario != LINE_WATCH) {
        line->failure = *error;
        return;
    }
    line->conduct->note("%s", error->message);
    if (line->failure.status == STATUS_OK)
        error_set(&line->failure, STATUS_INVALID, "a fault could not be passed on to every module");
}

/* A job does not begin with a module out of sight, but this one is worth a wait. */
static enum turn_end serve_job(const struct line *line, struct line_member *member, struct turn *turn)
{
    if (member->job.stage == JOB_CHECKING && !service_is_seen(service_of(member), turn->error) &&
        turn->now - member->last_seen < line->conduct->timeout)
        return TURN_WAITS;
    return job_turn(&member->job, turn);
}

/* Gives every job a turn, side by side. A signal must not cut these short, since they bring things to rest.
 */
static enum turn_end serve_jobs(struct line *line, struct turn *turn)
{
    const char *interruption = turn->interruption;
    enum turn_end result = TURN_DONE;

    turn->interruption = NULL;
    for (size_t i = 0; i < line->count && result != TURN_WRITES; i++) {
        struct line_member *member = &line->members[i];
        const enum turn_end end = member->is_busy ? serve_job(line, member, turn) : TURN_DONE;

        if (end == TURN_FAILED)
            take_failure(line, turn->error);
        member->is_busy = end == TURN_WAITS || end == TURN_WRITES;
        result = member->is_busy ? end : result;
    }
    turn->interruption = interruption;
    return result;
}

static enum turn_end finish(const struct line *line, const struct turn *turn)
{
    *turn->error = line->failure;
    return line->failure.status == STATUS_OK ? TURN_DONE : TURN_FAILED;
}

/* Start, complete, unhold and reset */

static struct line_member *member_at(const struct line *line, size_t position)
{
    return &line->members[line->scenario == LINE_COMPLETE ? position : line->count - 1 - position];
}

static bool needs_command(const struct line *line, const struct line_member *member)
{
    const struct service *service = service_of(member);
    const uint32_t state = service_state(service);

    if (line->scenario == LINE_START)
        return !state_in(state, WORKING_STATES) || service_procedure(service) != member->order.procedure;
    if (line->scenario == LINE_UNHOLD)
        return !state_in(state, IDLE | WORKING_STATES | COMPLETING | COMPLETED);
    return state != IDLE && (line->scenario == LINE_RESET || state != COMPLETED);
}

static bool check_member(const struct line *line, struct line_member *member, struct error *error)
{
    static const uint32_t fitting[SCENARIO_COUNT] = {
        [LINE_START] = UINT32_MAX,
        [LINE_COMPLETE] = WORKING_STATES | STARTING | UNHOLDING | COMPLETING,
        [LINE_UNHOLD] = HOLDING | HELD | UNHOLDING,
        [LINE_RESET] = ENDED_STATES | STOPPING | ABORTING | RESETTING,
    };
    const struct service *service = service_of(member);
    const uint32_t state = service_state(service);

    if (!service_is_seen(service, error))
        return error_add_context(error, "%s", service->module);
    member->had_operator = has_operator(member);
    if (!needs_command(line, member))
        return true;
    if (!state_in(state, fitting[line->scenario]))
        return error_set(error, STATUS_INVALID, "%s: it is %s, so the line cannot %s", service->module,
                         state_name(state).text, command_coded(scenario_commands[line->scenario])->name);
    begin_job(line, member, scenario_commands[line->scenario], true);
    member->is_busy = false;
    return job_check(&member->job, error);
}

/* Nothing may be fed into a module that does not work. */
static bool check_successors(const struct line *line, struct error *error)
{
    for (size_t i = 0; i < line->finished; i++) {
        const struct service *successor = service_of(member_at(line, i));

        if (!service_is_seen(successor, error))
            return error_add_context(error, "%s", successor->module);
        if (!state_in(service_state(successor), WORKING_STATES))
            return error_set(error, STATUS_INVALID, "%s, which it feeds, is %s", successor->module,
                             state_name(service_state(successor)).text);
    }
    return true;
}

static enum turn_end serve_next(struct line *line, struct turn *turn)
{
    struct line_member *member = member_at(line, line->finished);
    struct error reason;

    if (!member->is_busy) {
        if (service_is_seen(service_of(member), &reason) && !needs_command(line, member))
            return TURN_DONE;
        begin_job(line, member, scenario_commands[line->scenario], true);
    }
    if ((line->scenario == LINE_START || line->scenario == LINE_UNHOLD) && !check_successors(line, &reason))
        job_give_up(&member->job, &reason);

    const enum turn_end end = job_turn(&member->job, turn);

    member->is_busy = end == TURN_WAITS || end == TURN_WRITES;
    member->was_moved |= member->job.has_moved;
    return end;
}

/* After a signal all that runs is stopped. After a failed start, only what we have started. */
static void begin_stopping(struct line *line, const struct turn *turn)
{
    bool has_moved = false;

    line->is_stopping = true;
    for (size_t i = 0; i < line->count; i++)
        has_moved |= line->members[i].was_moved;
    for (size_t i = 0; i < line->count; i++) {
        struct line_member *member = member_at(line, i);
        const bool has_had_stop = i == line->finished && member->job.stage >= JOB_WITHDRAWING &&
                                  (member->job.has_started || member->job.is_interrupted) &&
                                  member->was_moved;
        struct error unseen;

        member->last_seen = turn->now;
        if (!has_had_stop &&
            (turn->interruption ? has_moved : line->scenario == LINE_START && member->was_moved) &&
            (!service_is_seen(service_of(member), &unseen) ||
             state_in(service_state(service_of(member)), ACTIVE_STATES)))
            begin_job(line, member, STOP, false);
    }
}

static enum turn_end go_in_order(struct line *line, struct turn *turn)
{
    for (size_t i = 0; !line->has_begun && i < line->count; i++)
        if (!check_member(line, &line->members[i], turn->error))
            return TURN_FAILED;
    line->has_begun = true;
    while (!line->is_stopping && line->finished < line->count) {
        const enum turn_end end = serve_next(line, turn);

        if (end == TURN_WAITS || end == TURN_WRITES)
            return end;
        if (end == TURN_DONE) {
            line->finished++;
        } else {
            take_failure(line, turn->error);
            begin_stopping(line, turn);
        }
    }

    const enum turn_end end = serve_jobs(line, turn);

    return end == TURN_DONE ? finish(line, turn) : end;
}

/* Watch */

/* A module that stays out of sight counts as held. */
static enum fault fault_of(const struct line *line, struct line_member *member, int64_t now)
{
    const struct service *service = service_of(member);
    struct error problem;

    if (service_is_seen(service, &problem)) {
        if (member->is_lost)
            line->conduct->note("%s: in sight again", service->module);
        member->is_lost = false;
        member->last_seen = now;
        return state_fault(service_state(service));
    }
    if (!member->is_lost && now - member->last_seen >= line->conduct->timeout) {
        line->conduct->note("%s: out of sight: %s", service->module, problem.message);
        member->is_lost = true;
    }
    return member->is_lost && !member->fault ? FAULT_HOLD : member->fault;
}

/* Only a new fault spreads. One that merely lasts would undo every unhold and reset of the others. */
static enum fault find_new_faults(struct line *line, const struct turn *turn)
{
    enum fault gravest = NO_FAULT;

    for (size_t i = 0; i < line->count; i++) {
        struct line_member *member = &line->members[i];
        const enum fault fault = fault_of(line, member, turn->now);
        const bool is_ours = member->is_busy && member->job.order.wish.command->fault >= fault;

        if (fault > member->fault && !is_ours) {
            add_service_head(turn->output, service_of(member), turn->time);
            add_service_status(turn->output, service_of(member));
            buffer_add_text(turn->output, "}\n");
            for (size_t other = 0; other < line->count; other++)
                if (other != i && line->members[other].owed < fault)
                    line->members[other].owed = fault;
        }
        member->fault = fault;
        gravest = fault > gravest ? fault : gravest;
    }
    return gravest;
}

static void pass_on(const struct line *line, struct line_member *member, enum fault gravest)
{
    const uint32_t state = service_state(service_of(member));
    struct error unseen;

    member->owed = member->owed < gravest ? member->owed : gravest;
    if (!member->owed || member->is_busy || !service_is_seen(service_of(member), &unseen))
        return;
    if (state_fault(state) < member->owed && !state_in(state, IDLE | RESETTING | COMPLETED))
        begin_job(line, member, fault_commands[member->owed], false);
    member->owed = NO_FAULT;
}

static enum turn_end watch(struct line *line, struct turn *turn)
{
    for (size_t i = 0; !line->has_begun && i < line->count; i++)
        if (!service_is_seen(service_of(&line->members[i]), turn->error)) {
            error_add_context(turn->error, "%s", service_of(&line->members[i])->module);
            return TURN_FAILED;
        }
    line->has_begun = true;

    const enum fault gravest = find_new_faults(line, turn);

    for (size_t i = 0; i < line->count; i++)
        pass_on(line, &line->members[i], gravest);

    const enum turn_end end = serve_jobs(line, turn);

    if (end != TURN_DONE)
        return end;
    return turn->interruption || line->watches_once ? finish(line, turn) : TURN_WAITS;
}

enum turn_end line_turn(struct line *line, struct turn *turn)
{
    return line->scenario == LINE_WATCH ? watch(line, turn) : go_in_order(line, turn);
}
