#include "plant/module/service.h"

#include "base/escape.h"
#include "base/text.h"

#include <inttypes.h>

const char *const mode_names[MODE_COUNT] = {"offline", "operator", "internal", "external"};

enum operation_mode assembly_mode(const struct assembly *assembly)
{
    struct variable *const *at = assembly->at;

    if (at[STATE_AUT_ACT] || at[STATE_OP_ACT]) {
        if (variable_is_true(at[STATE_OP_ACT]))
            return MODE_OPERATOR;
        if (!variable_is_true(at[STATE_AUT_ACT]))
            return MODE_OFFLINE;
        return !at[SRC_EXT_ACT] || variable_is_true(at[SRC_EXT_ACT]) ? MODE_EXTERNAL : MODE_INTERNAL;
    }
    if (!at[OP_MODE])
        return MODE_EXTERNAL;

    const uint32_t word = (uint32_t)variable_number(at[OP_MODE], 0);

    if (word & OP_MODE_OPERATOR)
        return MODE_OPERATOR;
    if (!(word & OP_MODE_AUTOMATIC))
        return MODE_OFFLINE;
    return word & OP_MODE_INTERNAL ? MODE_INTERNAL : MODE_EXTERNAL;
}

const struct variable *assembly_unread(const struct assembly *assembly, enum role first, enum role last)
{
    for (enum role role = first; role <= last; role++) {
        const struct variable *variable = assembly->at[role];
        const bool may_be_write_only = variable_roles[role].is_input && role != OP_MODE;

        if (variable && !variable->text &&
            !(may_be_write_only && text_equals(variable->status, "BadNotReadable")))
            return variable;
    }
    return NULL;
}

bool service_is_seen(const struct service *service, struct error *error)
{
    const struct assembly *control = &service->control;
    const struct variable *unread = assembly_unread(control, STATE_CUR, COMMAND_EN);

    if (!control->at[STATE_CUR])
        return error_set(error, STATUS_INVALID,
                         "the manifest gives it no StateCur; see aas-import mtp --check");
    if (!unread)
        unread = assembly_unread(control, OP_MODE, SRC_EXT_ACT);
    if (unread && unread->is_cut_off)
        return error_set(error, STATUS_UNUSABLE, "%s", unread->status);
    return !unread || error_set(error, STATUS_INVALID, "%s cannot be read: %s; see i40-mtp probe",
                                unread->name, variable_shown(unread));
}

uint32_t service_state(const struct service *service)
{
    return (uint32_t)variable_number(service->control.at[STATE_CUR], 0);
}

const struct procedure *service_procedure(const struct service *service)
{
    for (size_t i = 0; i < service->procedure_count; i++)
        if (variable_holds(service->control.at[PROCEDURE_CUR], service->procedures[i].id))
            return &service->procedures[i];
    return NULL;
}

bool service_is_ready(const struct service *service)
{
    const struct procedure *procedure = service_procedure(service);

    return state_in(service_state(service), procedure && procedure->is_single ? PAUSED | RESUMING : EXECUTE);
}

void add_command_names(struct buffer *out, const struct service *service, const char *quote_mark,
                       const char *separator)
{
    const uint32_t allowed = (uint32_t)variable_number(service->control.at[COMMAND_EN], 0);
    const size_t start = out->length;

    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (allowed & service_commands[i].code)
            buffer_printf(out, "%s%s%s%s", out->length > start ? separator : "", quote_mark,
                          service_commands[i].name, quote_mark);
}

void add_text_member(struct buffer *out, const char *name, const char *text)
{
    buffer_printf(out, ",\"%s\":", name);
    if (text)
        escape_json_string(out, text, strlen(text));
    else
        buffer_add_text(out, "null");
}

void add_service_head(struct buffer *out, const struct service *service, int64_t time)
{
    buffer_printf(out, "{\"time\":%" PRId64 ".%03d", time / 1000, (int)(time % 1000));
    if (service->module)
        add_text_member(out, "module", service->module);
    add_text_member(out, "service", service->control.name);
}

void add_service_status(struct buffer *out, const struct service *service)
{
    const struct procedure *procedure = service_procedure(service);
    struct error error;

    if (!service_is_seen(service, &error)) {
        add_text_member(out, "error", error.message);
        return;
    }
    add_text_member(out, "state", state_name(service_state(service)).text);
    add_text_member(out, "mode", mode_names[assembly_mode(&service->control)]);
    add_text_member(out, "procedure", procedure ? procedure->health.name : NULL);
    buffer_add_text(out, ",\"procedureId\":");
    variable_add_json(out, service->control.at[PROCEDURE_CUR]);
    buffer_add_text(out, ",\"commands\":[");
    add_command_names(out, service, "\"", ",");
    buffer_add_char(out, ']');
}
