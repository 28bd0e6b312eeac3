#include "plant/module/sight.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

void sight_open(struct sight *sight, const struct opcua_servers *servers)
{
    *sight = (struct sight){servers, .groups = xcalloc(servers->count, sizeof *sight->groups)};
    for (size_t i = 0; i < servers->count; i++)
        sight->groups[i].server = &servers->items[i];
}

void sight_close(struct sight *sight)
{
    for (size_t i = 0; sight->groups && i < sight->servers->count; i++) {
        free(sight->groups[i].variables);
        free(sight->groups[i].nodes);
        free(sight->groups[i].values);
        arena_free(&sight->groups[i].texts);
    }
    free(sight->groups);
}

const struct opcua_server *sight_server(const struct sight *sight, const char *module,
                                        const struct variable *variable)
{
    if (!module)
        return opcua_server_for(sight->servers, variable->server);

    char *name = xasprintf("%s/%s", module, variable->server);
    const struct opcua_server *server = opcua_server_for(sight->servers, name);

    free(name);
    return server && server->name ? server : opcua_server_for(sight->servers, module);
}

bool sight_add(struct sight *sight, const char *module, struct variable *variable, struct error *error)
{
    if (!variable || !variable->node)
        return true;

    const struct opcua_server *server = sight_server(sight, module, variable);

    if (!server)
        return error_set(error, STATUS_UNUSABLE, "no --endpoint is given for the %s %s",
                         module ? "module" : "server", quote(module ? module : variable->server).text);

    struct sight_group *group = &sight->groups[server - sight->servers->items];

    group->variables =
        grow_array(group->variables, &group->capacity, group->count + 1, sizeof(struct variable *));
    group->variables[group->count++] = variable;
    return true;
}

bool sight_add_roles(struct sight *sight, const char *module, const struct assembly *assembly,
                     enum role first, enum role last, struct error *error)
{
    for (enum role role = first; role <= last; role++)
        if (!sight_add(sight, module, assembly->at[role], error))
            return false;
    return true;
}

static bool is_needed(const struct order *order, const struct parameter *parameter)
{
    if (parameter->kind == OF_REPORT)
        return order->kind == JOB_RUN && (!parameter->owner || parameter->owner == order->procedure);
    for (size_t i = 0; i < order->assignment_count; i++)
        if (order->assignments[i].parameter == parameter)
            return true;
    return false;
}

bool sight_add_order(struct sight *sight, const struct order *order, struct error *error)
{
    const struct service *service = order->service;

    for (size_t i = 0; i < service->parameter_count; i++)
        if (is_needed(order, &service->parameters[i]) &&
            !sight_add_roles(sight, service->module, &service->parameters[i].assembly, OP_MODE, INDEX_MAX,
                             error))
            return false;
    return sight_add_roles(sight, service->module, &service->control, STATE_CUR, CONFIG_APPLY_EXT, error) &&
           (!order->procedure ||
            sight_add(sight, service->module, order->procedure->health.at[COMMAND_INFO], error));
}

static void read_group(struct sight_group *group, struct transport *transport, unsigned flags)
{
    if (!group->nodes) {
        group->nodes = xcalloc(group->count, sizeof *group->nodes);
        group->values = xcalloc(group->count, sizeof *group->values);
        for (size_t i = 0; i < group->count; i++)
            group->nodes[i] = group->variables[i]->node;
    }
    arena_reset(&group->texts);

    const bool done = opcua_read(transport, group->server, group->nodes, group->count, flags, &group->texts,
                                 group->values, &group->problem);

    if (done)
        group->problem.status = STATUS_OK;
    for (size_t i = 0; i < group->count; i++) {
        struct variable *variable = group->variables[i];
        const struct opcua_value *value = &group->values[i];

        variable->is_cut_off = !done;
        variable->text = done ? value->text : NULL;
        variable->type = done ? value->type : NULL;
        variable->status = !done ? group->problem.message : value->status;
        if (done && !value->text && opcua_is_good(value->status))
            variable->status = "it has no plain value";
    }
}

void sight_read(struct sight *sight, struct transport *transport, unsigned flags, bool in_haste)
{
    for (size_t i = 0; i < sight->servers->count; i++)
        if (sight->groups[i].count && !(in_haste && sight->groups[i].problem.status != STATUS_OK))
            read_group(&sight->groups[i], transport, flags);
}

bool sight_is_whole(const struct sight *sight, struct error *error)
{
    for (size_t i = 0; i < sight->servers->count; i++)
        if (sight->groups[i].problem.status != STATUS_OK) {
            *error = sight->groups[i].problem;
            return false;
        }
    return true;
}
