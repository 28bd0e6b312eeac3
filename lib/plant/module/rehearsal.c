#include "plant/module/rehearsal.h"

#include <inttypes.h>
#include <stdlib.h>

#define ALL_COMMANDS "2046"

static void set(const struct assembly *assembly, enum role role, const char *text)
{
    if (assembly->at[role] && text)
        assembly->at[role]->text = text;
}

static const char *first_text(const struct assembly *assembly, enum role role, enum role other)
{
    const struct variable *variable = assembly->at[role] ? assembly->at[role] : assembly->at[other];

    return variable ? variable->text : NULL;
}

static void allow_all(const struct service *service)
{
    set(&service->control, COMMAND_EN, ALL_COMMANDS);
    for (size_t i = 0; i < service->procedure_count; i++)
        set(&service->procedures[i].health, COMMAND_INFO, ALL_COMMANDS);
}

static void apply_all(const struct service *service, enum parameter_kind kind)
{
    for (size_t i = 0; i < service->parameter_count; i++)
        if (service->parameters[i].kind == kind)
            set(&service->parameters[i].assembly, V_OUT,
                first_text(&service->parameters[i].assembly, V_REQ, V_EXT));
}

static void change_mode(const struct write *write, enum operation_mode mode)
{
    static const char *const words[MODE_COUNT] = {"0", "128", "16640", "256"};
    const struct assembly *assembly = write->assembly;
    const bool was_offline = assembly_mode(assembly) == MODE_OFFLINE;

    set(assembly, OP_MODE, words[mode]);
    set(assembly, STATE_OP_ACT, mode == MODE_OPERATOR ? "true" : "false");
    set(assembly, STATE_AUT_ACT, mode >= MODE_INTERNAL ? "true" : "false");
    set(assembly, SRC_EXT_ACT, mode == MODE_EXTERNAL ? "true" : "false");
    if (was_offline && assembly == &write->service->control) {
        apply_all(write->service, OF_CONFIGURATION);
        allow_all(write->service);
    }
}

static void obey(const struct service *service, const struct command *command, bool runs_through,
                 struct arena *arena)
{
    const struct assembly *control = &service->control;
    uint32_t state = command->goal;

    if (command->code & (START | RESTART)) {
        set(control, PROCEDURE_CUR, first_text(control, PROCEDURE_REQ, PROCEDURE_EXT));
        apply_all(service, OF_PROCEDURE);
    }

    const struct procedure *procedure = service_procedure(service);

    if (state == EXECUTE && runs_through)
        state = COMPLETED;
    else if (command->code == START && procedure && procedure->is_single)
        state = PAUSED;
    set(control, STATE_CUR, arena_printf(arena, "%" PRIu32, state));
    allow_all(service);
}

static void take_value(const struct write *write)
{
    const struct assembly *control = &write->service->control;

    set(write->assembly, V_REQ, write->text);
    set(write->assembly, APPLY_EN, "true");
    set(control, PROC_APPLY_EN, "true");
    set(control, CONFIG_APPLY_EN, "true");
    if (write->assembly->at[INDEX_EXT] && !write->assembly->at[APPLY_EXT] && !control->at[CONFIG_APPLY_EXT])
        set(write->assembly, V_OUT, write->text);
}

static enum operation_mode mode_asked(const struct write *write)
{
    const long word = write->role == OP_MODE ? strtol(write->text, NULL, 10) : 0;

    if (write->role == STATE_OFF_OP || word == 4)
        return MODE_OFFLINE;
    if (write->role == STATE_OP_OP || word == 16)
        return MODE_OPERATOR;
    return write->role == SRC_EXT_OP || word == 8192 ? MODE_EXTERNAL : MODE_INTERNAL;
}

void rehearse(const struct write *write, bool runs_through, struct arena *arena)
{
    const enum role role = write->role;
    const bool is_flag = type_kind(variable_roles[role].type) == HOLDS_BOOLEAN;
    const struct command *command =
        role == COMMAND_EXT ? command_coded((uint32_t)strtoul(write->text, NULL, 10)) : NULL;

    if (role != OP_MODE)
        set(write->assembly, role, is_flag ? "false" : role == COMMAND_EXT ? "0" : write->text);
    if (is_flag && write->text[0] == 'f')
        return;
    if (command) {
        obey(write->service, command, runs_through, arena);
    } else if (role == OP_MODE || (role >= STATE_OFF_OP && role <= SRC_EXT_OP)) {
        change_mode(write, mode_asked(write));
    } else if (role == PROC_APPLY_EXT || role == CONFIG_APPLY_EXT) {
        apply_all(write->service, role == PROC_APPLY_EXT ? OF_PROCEDURE : OF_CONFIGURATION);
    } else if (role == APPLY_EXT) {
        set(write->assembly, V_OUT, first_text(write->assembly, V_REQ, V_EXT));
    } else if (role == V_EXT) {
        take_value(write);
    } else if (role == INDEX_EXT) {
        set(write->assembly, INDEX_CUR, write->text);
    } else if (role == PROCEDURE_EXT) {
        set(write->assembly, PROCEDURE_REQ, write->text);
        allow_all(write->service);
    }
}
