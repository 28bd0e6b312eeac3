#include "plant/module/handshake.h"

#include "base/escape.h"

#define IN_TIME "in time; --timeout sets the limit"

static bool has_lasted(const struct handshake *shake, const struct turn *turn, int64_t time)
{
    return turn->now - shake->since >= time;
}

static void enter(struct handshake *shake, const struct turn *turn, enum handshake_phase phase)
{
    shake->phase = phase;
    shake->since = turn->now;
}

static enum turn_end put(const struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                         enum role role, const char *text)
{
    turn->write = shake->write;
    turn->write->service = shake->service;
    turn->write->assembly = assembly;
    turn->write->role = role;
    turn->write->text = text;
    return TURN_WRITES;
}

static const char *resting_value(enum role role)
{
    return role == COMMAND_EXT ? "0" : "false";
}

/* Some modules see only changes. So an input that is in the way gets `other` for one cycle first. */
static enum turn_end ask(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                         enum role role, const char *text, const char *other)
{
    if (shake->phase == NOT_ASKED && other) {
        enter(shake, turn, INPUT_CLEARED);
        return put(shake, turn, assembly, role, other);
    }
    if (shake->phase == INPUT_CLEARED && !has_lasted(shake, turn, shake->conduct->cycle))
        return TURN_WAITS;
    enter(shake, turn, ASKED);
    shake->is_delivered = false;
    return put(shake, turn, assembly, role, text);
}

/* For a flag or a command, which would still act long after we have gone. */
static enum turn_end request(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                             enum role role, const char *text)
{
    const char *rest = resting_value(role);
    const enum turn_end end =
        ask(shake, turn, assembly, role, text, variable_holds(assembly->at[role], rest) ? NULL : rest);

    if (shake->phase == ASKED) {
        shake->standing = assembly;
        shake->standing_role = role;
        shake->standing_text = text;
    }
    return end;
}

enum turn_end shake_withdraw(struct handshake *shake, struct turn *turn)
{
    const struct assembly *assembly = shake->standing;
    const struct variable *input = assembly ? assembly->at[shake->standing_role] : NULL;

    /* Any other value is the module's, or another client's. */
    if (input && (!input->text || variable_holds(input, shake->standing_text)))
        return put(shake, turn, assembly, shake->standing_role, resting_value(shake->standing_role));
    shake->standing = NULL;
    return TURN_DONE;
}

/* Modes */

/* From Offline the guideline allows only the step to Operator. */
static enum role next_flag(enum operation_mode mode, enum operation_mode wanted)
{
    if (wanted == MODE_OFFLINE)
        return STATE_OFF_OP;
    if (wanted == MODE_OPERATOR || mode == MODE_OFFLINE)
        return STATE_OP_OP;
    if (mode == MODE_OPERATOR)
        return STATE_AUT_OP;
    return wanted == MODE_EXTERNAL ? SRC_EXT_OP : SRC_INT_OP;
}

static const struct mode_request {
    const char *word; /* for OpMode */
    unsigned granted; /* a bit for each mode that shows it */
    const char *name;
} mode_requests[ROLE_COUNT] = {
    [STATE_OFF_OP] = {"4", 1U << MODE_OFFLINE, "Offline"},
    [STATE_OP_OP] = {"16", 1U << MODE_OPERATOR, "Operator"},
    [STATE_AUT_OP] = {"64", 1U << MODE_INTERNAL | 1U << MODE_EXTERNAL, "Automatic"},
    [SRC_INT_OP] = {"4096", 1U << MODE_INTERNAL, "the internal source"},
    [SRC_EXT_OP] = {"8192", 1U << MODE_EXTERNAL, "the external source"},
};

bool check_mode(const struct assembly *assembly, enum operation_mode wanted, bool may_leave_operator,
                struct error *error)
{
    const enum operation_mode mode = assembly_mode(assembly);
    const enum role flag = next_flag(mode, wanted);
    const struct variable *channel = assembly->at[flag < SRC_INT_OP ? STATE_CHANNEL : SRC_CHANNEL];

    if (mode == wanted)
        return true;
    if (mode == MODE_OPERATOR && !may_leave_operator)
        return error_set(error, STATUS_INVALID, "it is in Operator mode; --take takes it from the operator");
    if (variable_is_true(channel))
        return error_set(error, STATUS_INVALID,
                         "its mode is %s, and the module keeps that choice: %s is true", mode_names[mode],
                         channel->name);
    return assembly->at[flag] || assembly->at[OP_MODE] ||
           error_set(error, STATUS_INVALID, "the manifest gives it no %s", variable_roles[flag].names[0]);
}

enum turn_end shake_mode(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                         enum operation_mode wanted)
{
    const enum operation_mode mode = assembly_mode(assembly);
    const struct variable *unread = assembly_unread(assembly, OP_MODE, SRC_EXT_ACT);

    if (shake->phase == ASKED) {
        const struct mode_request *asked = &mode_requests[shake->asked];

        /* Until the module has read it, our own word in OpMode looks like Offline. */
        if (unread || !(asked->granted & 1U << mode) || variable_holds(assembly->at[OP_MODE], asked->word))
            return has_lasted(shake, turn, shake->conduct->timeout)
                       ? GIVE_UP(turn, "it did not change to %s " IN_TIME, asked->name)
                       : TURN_WAITS;
        if (shake_withdraw(shake, turn) == TURN_WRITES)
            return TURN_WRITES;
        enter(shake, turn, NOT_ASKED);
        shake->may_leave_operator = shake->asked == STATE_OP_OP;
    }
    if (unread)
        return GIVE_UP(turn, "%s cannot be read: %s", unread->name, variable_shown(unread));
    if (mode == wanted)
        return TURN_DONE;
    if (!check_mode(assembly, wanted, shake->may_leave_operator, turn->error))
        return TURN_FAILED;
    shake->asked = next_flag(mode, wanted);
    return assembly->at[shake->asked]
               ? request(shake, turn, assembly, shake->asked, "true")
               : ask(shake, turn, assembly, OP_MODE, mode_requests[shake->asked].word, NULL);
}

/* Values */

enum turn_end shake_value(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                          enum role input, enum role echo, const char *text)
{
    const struct variable *shown = assembly->at[echo] ? assembly->at[echo] : assembly->at[input];
    const bool is_there = variable_holds(assembly->at[input], text);

    if (variable_holds(shown, text) && (shake->phase == ASKED || (shake->phase == NOT_ASKED && is_there)))
        return TURN_DONE;
    /* The value in force is the one change that does no harm. */
    if (shake->phase != ASKED)
        return ask(shake, turn, assembly, input, text, is_there ? shown->text : NULL);
    return has_lasted(shake, turn, shake->conduct->timeout)
               ? GIVE_UP(turn, "the module did not take %s: %s is %s", quote(text).text, shown->name,
                         quote(variable_shown(shown)).text)
               : TURN_WAITS;
}

static enum role group_flag(const struct parameter *parameter)
{
    return parameter->kind == OF_CONFIGURATION ? CONFIG_APPLY_EXT : PROC_APPLY_EXT;
}

bool has_apply_flag(const struct service *service, const struct parameter *parameter)
{
    return parameter->assembly.at[APPLY_EXT] || service->control.at[group_flag(parameter)];
}

/* Each apply flag follows its enabling variable among the roles. */
static bool may_apply(const struct assembly *assembly, enum role flag)
{
    return assembly->at[flag] && (!assembly->at[flag - 1] || variable_is_true(assembly->at[flag - 1]));
}

enum turn_end shake_apply(struct handshake *shake, struct turn *turn, const struct parameter *parameter,
                          const char *text, bool alone)
{
    const struct assembly *own = &parameter->assembly;
    const struct assembly *control = &shake->service->control;
    const struct variable *out = own->at[V_OUT];
    const bool is_late = has_lasted(shake, turn, shake->conduct->timeout);

    if (out ? variable_holds(out, text)
            : shake->phase == ASKED && has_lasted(shake, turn, shake->conduct->cycle))
        return shake_withdraw(shake, turn);
    if (shake->phase == ASKED)
        return is_late ? GIVE_UP(turn, "the module did not apply %s: VOut is %s", quote(text).text,
                                 quote(variable_shown(out)).text)
                       : TURN_WAITS;
    if (!(alone && own->at[APPLY_EXT]) && may_apply(control, group_flag(parameter)))
        return request(shake, turn, control, group_flag(parameter), "true");
    if (may_apply(own, APPLY_EXT))
        return request(shake, turn, own, APPLY_EXT, "true");
    return is_late ? GIVE_UP(turn, "it cannot be applied while the service is %s: ApplyEn stays false",
                             state_name(service_state(shake->service)).text)
                   : TURN_WAITS;
}

/* Commands */

bool check_allowed(const struct service *service, const struct command_wish *wish,
                   const struct conduct *conduct, struct error *error)
{
    const struct command *command = wish->command;
    const struct variable *enabled = service->control.at[COMMAND_EN];
    const struct variable *info = wish->procedure ? wish->procedure->health.at[COMMAND_INFO] : NULL;
    struct buffer others = {0};

    if (conduct->unchecked)
        return true;
    if (variable_number(enabled, 0) & command->code)
        return command->code != START || !info || variable_number(info, 0) & START ||
               error_set(error, STATUS_INVALID, "the procedure %s cannot start now: its CommandInfo is %s",
                         wish->procedure->health.name, variable_shown(info));
    add_command_names(&others, service, "", ", ");
    if (others.length)
        error_set(error, STATUS_INVALID, "it is %s, and does not allow %s; it allows %s",
                  state_name(service_state(service)).text, command->name, others.data);
    else
        error_set(error, STATUS_INVALID,
                  "it is %s, and allows no command: CommandEn is %s; if the module does not keep that up to "
                  "date, give --unchecked",
                  state_name(service_state(service)).text, variable_shown(enabled));
    buffer_free(&others);
    return false;
}

static enum turn_end give_command(struct handshake *shake, struct turn *turn, const struct command_wish *wish)
{
    const struct conduct *conduct = shake->conduct;
    const struct assembly *control = &shake->service->control;

    if (assembly_mode(control) != MODE_EXTERNAL)
        return GIVE_UP(turn, "its mode has been changed to %s, so %s was not sent",
                       mode_names[assembly_mode(control)], wish->command->name);
    if (!check_allowed(shake->service, wish, conduct, turn->error))
        return has_lasted(shake, turn, wish->is_patient ? conduct->timeout : conduct->cycle) ? TURN_FAILED
                                                                                             : TURN_WAITS;
    shake->state_before = service_state(shake->service);
    shake->procedure_before = variable_number(control->at[PROCEDURE_CUR], -1);
    return request(shake, turn, control, COMMAND_EXT, wish->command->digits);
}

/* Restart, and Resume of a single execution, lead back to where they began, perhaps between two looks. */
static bool has_come_round(const struct handshake *shake, const struct turn *turn,
                           const struct command *command)
{
    const struct assembly *control = &shake->service->control;
    const struct procedure *procedure = service_procedure(shake->service);

    if (command->code != RESTART && !(command->code == RESUME && procedure && procedure->is_single))
        return false;
    return variable_number(control->at[PROCEDURE_CUR], shake->procedure_before) != shake->procedure_before ||
           (shake->is_delivered && variable_holds(control->at[COMMAND_EXT], "0") &&
            has_lasted(shake, turn, shake->conduct->cycle));
}

static bool has_reacted(const struct handshake *shake, const struct turn *turn, const struct command *command)
{
    const uint32_t state = service_state(shake->service);

    if (state == shake->state_before)
        return has_come_round(shake, turn, command);
    /* A state without a name counts as a passing one. */
    return state_in(state, command->through | command->goal | command->beyond) ||
           (!state_in(state, UINT32_MAX) && state_in(shake->state_before, LASTING_STATES));
}

static enum turn_end await_goal(const struct handshake *shake, struct turn *turn,
                                const struct command *command)
{
    const uint32_t state = service_state(shake->service);
    const struct procedure *procedure = service_procedure(shake->service);
    const bool rests_paused = command->code == START && procedure && procedure->is_single;

    if (state_in(state,
                 (command->goal | command->beyond) & ~(uint32_t)(rests_paused ? EXECUTE | PAUSING : 0)))
        return TURN_DONE;
    if (state_fault(state) > command->fault)
        return GIVE_UP(turn, "after %s it is %s", command->name, state_name(state).text);
    return has_lasted(shake, turn, turn->interruption ? shake->conduct->timeout : shake->conduct->wait)
               ? GIVE_UP(turn, "after %s it is still %s; %s sets the limit", command->name,
                         state_name(state).text, turn->interruption ? "--timeout" : "--wait")
               : TURN_WAITS;
}

enum turn_end shake_command(struct handshake *shake, struct turn *turn, const struct command_wish *wish)
{
    const struct command *command = wish->command;
    const uint32_t state = service_state(shake->service);

    if (shake->phase < ASKED) {
        if (!wish->may_be_there || !state_in(state, command->through | command->goal | command->beyond))
            return give_command(shake, turn, wish);
        enter(shake, turn, TAKEN);
    }
    if (shake->phase == ASKED) {
        const enum fault fault = state_fault(state);
        const bool is_overridden = fault > command->fault && fault > state_fault(shake->state_before);

        if (!is_overridden && !has_reacted(shake, turn, command))
            return has_lasted(shake, turn, shake->conduct->timeout)
                       ? GIVE_UP(turn, "it is %s, and was not seen to take %s " IN_TIME,
                                 state_name(state).text, command->name)
                       : TURN_WAITS;
        enter(shake, turn, TAKEN);
    }
    /* Where the module leaves the code standing, it could fire again in a later state. */
    if (shake_withdraw(shake, turn) == TURN_WRITES)
        return TURN_WRITES;
    return wish->awaits_goal ? await_goal(shake, turn, command) : TURN_DONE;
}
