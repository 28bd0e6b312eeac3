#include "plant/module/plan.h"

#include "base/memory.h"

static bool check_read(const struct assembly *assembly, enum role first, enum role last, struct error *error)
{
    const struct variable *unread = assembly_unread(assembly, first, last);

    return !unread ||
           error_set(error, unread->is_cut_off ? STATUS_UNUSABLE : STATUS_INVALID,
                     "%s cannot be read: %s; see i40-mtp probe", unread->name, variable_shown(unread));
}

static bool check_input(const struct assembly *assembly, enum role role, struct error *error)
{
    return assembly->at[role] && assembly->at[role]->node
               ? check_read(assembly, role, role, error)
               : error_set(error, STATUS_INVALID, "the manifest gives it no node for %s",
                           variable_roles[role].names[0]);
}

static bool check_index(struct job *job, struct assignment *assignment, struct error *error)
{
    struct variable *const *at = assignment->parameter->assembly.at;

    if (!at[INDEX_EXT])
        return !assignment->index || error_set(error, STATUS_INVALID, "it is no array");
    if (!assignment->index)
        return error_set(error, STATUS_INVALID, "it is an array; add an index in brackets to its name");
    assignment->index =
        value_checked(assignment->index, "Int32", at[INDEX_MIN], at[INDEX_MAX], &job->arena, error);
    return assignment->index && check_input(&assignment->parameter->assembly, INDEX_EXT, error);
}

static bool check_assignment(struct job *job, struct assignment *assignment, struct error *error)
{
    const struct assembly *own = &assignment->parameter->assembly;
    struct variable *const *at = own->at;

    if (!check_input(own, V_EXT, error) || !check_index(job, assignment, error))
        return false;
    assignment->text =
        value_checked(assignment->text, at[V_EXT]->type || !at[V_REQ] ? at[V_EXT]->type : at[V_REQ]->type,
                      at[V_MIN], at[V_MAX], &job->arena, error);
    return assignment->text && check_read(own, OP_MODE, INDEX_MAX, error) &&
           (variable_is_true(at[SYNC]) || check_mode(own, MODE_EXTERNAL, job->conduct->take, error));
}

static bool check_state(const struct job *job, struct error *error)
{
    const struct order *order = &job->order;
    const uint32_t state = service_state(order->service);
    const struct command *command = order->wish.command;

    if (order->kind == JOB_RUN && state != IDLE && !job->conduct->take)
        return error_set(error, STATUS_INVALID, "it is %s, not IDLE; --take %s it first",
                         state_name(state).text,
                         state_in(state, ENDED_STATES) ? "resets" : "stops and resets");
    /* What CommandEn lacks may come with the mode, or in IDLE with the procedure. */
    return order->kind != JOB_COMMAND || order->wish.may_be_there ||
           assembly_mode(&order->service->control) == MODE_OFFLINE ||
           (command->code == START && state == IDLE) ||
           check_allowed(order->service, &order->wish, job->conduct, error);
}

bool check_order(struct job *job, struct error *error)
{
    const struct order *order = &job->order;
    const struct assembly *control = &order->service->control;

    if (!service_is_seen(order->service, error) ||
        !check_mode(control, order->kind == JOB_MODE ? order->mode : MODE_EXTERNAL, job->conduct->take,
                    error) ||
        ((order->kind == JOB_RUN || order->kind == JOB_COMMAND) &&
         !check_input(control, COMMAND_EXT, error)) ||
        !check_state(job, error))
        return false;
    if (order->procedure && !order->procedure->id)
        return error_set(error, STATUS_INVALID, "the manifest gives the procedure %s no number",
                         order->procedure->health.name);
    /* With a single procedure, a slim interface needs no way to choose. */
    if (order->procedure && (control->at[PROCEDURE_EXT] || order->service->procedure_count > 1) &&
        !(check_input(control, PROCEDURE_EXT, error) &&
          check_read(control, PROCEDURE_REQ, PROCEDURE_REQ, error)))
        return false;
    for (size_t i = 0; i < order->assignment_count; i++)
        if (!check_assignment(job, &order->assignments[i], error))
            return error_add_context(error, "%s", order->assignments[i].parameter->assembly.name);
    return true;
}

static struct job_step *add_step(struct job *job, enum step_kind kind, const struct assignment *assignment)
{
    job->steps = grow_array(job->steps, &job->step_capacity, job->step_count + 1, sizeof *job->steps);
    job->steps[job->step_count] = (struct job_step){.kind = kind, .assignment = assignment};
    return &job->steps[job->step_count++];
}

static void add_command(struct job *job, enum step_kind kind, uint32_t code)
{
    add_step(job, kind, NULL)->wish = (struct command_wish){
        .command = command_coded(code),
        .procedure = job->order.procedure,
        .awaits_goal = code != START && code != COMPLETE,
        .may_be_there = code != START,
        .is_patient = true,
    };
}

static bool names_whole_group(const struct order *order, enum parameter_kind kind)
{
    for (size_t i = 0; i < order->service->parameter_count; i++) {
        const struct parameter *member = &order->service->parameters[i];
        size_t position = 0;

        if (member->kind != kind || (member->owner && order->procedure && member->owner != order->procedure))
            continue;
        while (position < order->assignment_count && order->assignments[position].parameter != member)
            position++;
        if (position == order->assignment_count)
            return false;
    }
    return true;
}

/* All values come before the first apply flag, so that the flag of the group applies them together. It would
   also apply what is left over in a member that we have not set. An array shows one element at a time, so
   each is applied at once. */
static void add_values(struct job *job, enum parameter_kind kind)
{
    const struct order *order = &job->order;
    const bool is_whole = names_whole_group(order, kind);

    for (size_t i = 0; i < order->assignment_count; i++) {
        const struct assignment *assignment = &order->assignments[i];

        if (assignment->parameter->kind != kind)
            continue;
        if (!variable_is_true(assignment->parameter->assembly.at[SYNC]))
            add_step(job, STEP_OWN_MODE, assignment)->may_take = job->conduct->take;
        if (assignment->index)
            add_step(job, STEP_INDEX, assignment);
        add_step(job, STEP_VALUE, assignment);
        if (assignment->index)
            add_step(job, has_apply_flag(order->service, assignment->parameter) ? STEP_APPLY : STEP_IN_FORCE,
                     assignment)
                ->applies_alone = true;
    }
    for (size_t i = 0; i < order->assignment_count; i++) {
        const struct assignment *assignment = &order->assignments[i];

        if (assignment->parameter->kind != kind || assignment->index)
            continue;
        if (has_apply_flag(order->service, assignment->parameter)) {
            add_step(job, STEP_APPLY, assignment)->applies_alone = !is_whole;
        } else if (kind == OF_CONFIGURATION) {
            add_step(job, STEP_OFFLINE, assignment);
            add_step(job, STEP_MODE, NULL);
            add_step(job, STEP_IN_FORCE, assignment);
        }
    }
}

static void add_preparation(struct job *job)
{
    const struct order *order = &job->order;
    const size_t first = job->step_count;

    add_values(job, OF_CONFIGURATION);
    if (order->procedure && order->service->control.at[PROCEDURE_EXT])
        add_step(job, STEP_PROCEDURE, NULL);
    add_values(job, OF_PROCEDURE);
    if (order->kind == JOB_RUN)
        add_command(job, STEP_COMMAND, START);
    else if (order->kind == JOB_COMMAND)
        add_step(job, STEP_COMMAND, NULL)->wish = order->wish;
    for (size_t i = first; i < job->step_count; i++)
        job->steps[i].prepares = true;
}

/* Without apply flags, only the start shows whether the module has taken what we chose. */
static void add_proofs(struct job *job)
{
    const struct order *order = &job->order;

    if (order->procedure && order->service->control.at[PROCEDURE_CUR])
        add_step(job, STEP_PROCEDURE_RUNS, NULL);
    for (size_t i = 0; i < order->assignment_count; i++)
        if (order->assignments[i].parameter->kind == OF_PROCEDURE && !order->assignments[i].index &&
            !has_apply_flag(order->service, order->assignments[i].parameter))
            add_step(job, STEP_IN_FORCE, &order->assignments[i]);
}

void plan_steps(struct job *job)
{
    struct order *order = &job->order;
    const uint32_t state = service_state(order->service);

    if (order->keeps_chosen_procedure && variable_number(order->service->control.at[PROCEDURE_REQ], 0))
        order->procedure = order->wish.procedure = NULL;
    add_step(job, STEP_MODE, NULL)->may_take = job->conduct->take;
    if (order->kind == JOB_RUN && state != IDLE) {
        if (!state_in(state, ENDED_STATES | RESETTING))
            add_command(job, STEP_COMMAND, state == ABORTING ? ABORT : STOP);
        add_command(job, STEP_COMMAND, RESET);
    }
    add_preparation(job);
    if (order->kind == JOB_RUN ||
        (order->kind == JOB_COMMAND && order->wish.command->code & (START | RESTART)))
        add_proofs(job);
    if (order->kind == JOB_RUN) {
        add_step(job, STEP_WATCH, NULL);
        add_command(job, STEP_COMPLETE, COMPLETE);
    }
    add_step(job, STEP_REPORT, NULL);
    if (order->kind == JOB_RUN && !order->detaches)
        add_command(job, STEP_COMMAND, RESET);
}
