#include "plant/module/probe.h"

#include "base/escape.h"
#include "base/text.h"
#include "plant/mtp/nodes.h"

/* The variable comes first, so that a group's variable leads back to this. */
struct probed {
    struct variable variable;
    const struct caex *item;
    const struct caex *attribute; /* the first that links to it, or NULL */
};

struct probe {
    struct buffer *out;
    bool as_json;
    struct probe_tally *tally;
    struct arena *arena;
};

static void find(const struct probe *probe, const struct probed *probed, bool is_error, const char *problem,
                 const char *message)
{
    const char *severity = is_error ? "error" : "warning";
    const char *name = probed->variable.name;
    const char *node = probed->variable.node;

    ++*(is_error ? &probe->tally->errors : &probe->tally->warnings);
    if (probe->as_json) {
        buffer_printf(probe->out, "{\"severity\":\"%s\",\"problem\":\"%s\"", severity, problem);
        add_text_member(probe->out, "variable", name);
        add_text_member(probe->out, "node", node);
        add_text_member(probe->out, "message", message);
        buffer_add_char(probe->out, '}');
    } else {
        const char *line = arena_printf(probe->arena, "%s: %s: %s: %s%s%s%s", severity, problem, name,
                                        message, node ? " (" : "", node ? node : "", node ? ")" : "");

        escape_for_terminal(probe->out, line, strlen(line));
    }
    buffer_add_char(probe->out, '\n');
}

static bool has_ending(const char *name, const char *const *endings)
{
    while (*endings && !text_ends_with(name, *endings))
        endings++;
    return *endings != NULL;
}

/* The values of an interface have the type that its class is named for. */
static const char *value_type(const struct caex *interface)
{
    const char *class = interface->base ? caex_last_segment(interface->base) : "";

    if (strstr(class, "Ana"))
        return "Float";
    if (strstr(class, "DInt"))
        return "Int32";
    return strstr(class, "Bin") ? "Boolean" : strstr(class, "String") ? "String" : NULL;
}

static const char *expected_type(const struct caex *attribute)
{
    const char *name = attribute->name;
    const enum role role = role_named(name);

    if (role == ANSWER_TIMEOUT || (role < OP_MODE && !mtp_is(attribute->parent, MTP_SERVICE_CONTROL)))
        return NULL;
    if (role < ROLE_COUNT)
        return variable_roles[role].type ? variable_roles[role].type : value_type(attribute->parent);
    if ((text_starts_with(name, "State") || text_starts_with(name, "Src")) &&
        has_ending(name, WORDS("Aut", "Op", "Act")))
        return "Boolean";
    for (const char *const *value = WORDS("VOp", "VInt", "VMan", "VSclMin", "VSclMax"); *value; value++)
        if (text_equals(name, *value))
            return value_type(attribute->parent);
    return NULL;
}

/* Another width does no harm, since we write in the type that the node has. */
static void check_type(const struct probe *probe, const struct probed *probed,
                       const struct opcua_value *value)
{
    const char *expected = probed->attribute ? expected_type(probed->attribute) : NULL;

    if (expected && value->type && !text_equals(expected, value->type))
        find(probe, probed, type_kind(expected) != type_kind(value->type), "type",
             arena_printf(probe->arena, "it is %s, and should be %s", value->type, expected));
}

static void check_access(const struct probe *probe, const struct probed *probed,
                         const struct opcua_value *value)
{
    const char *declared = item_access(probed->item);
    const enum role role = probed->attribute ? role_named(probed->attribute->name) : ROLE_COUNT;
    const bool is_input = role < ROLE_COUNT && variable_roles[role].is_input;
    const bool promises_write = declared && strstr(declared, "write");

    if (value->access & OPCUA_ACCESS_UNKNOWN)
        return;
    if (!(value->access & OPCUA_READABLE) && (!declared || strstr(declared, "read")))
        find(probe, probed, true, "access", "the server does not let it be read");
    else if (!(value->access & OPCUA_WRITABLE) && (promises_write || is_input))
        find(probe, probed, true, "access", "the server does not let it be written");
    else if (is_input && declared && !promises_write)
        find(probe, probed, false, "access",
             "it can be written, as it must, but the manifest says otherwise");
}

static void check_item(const struct probe *probe, const struct probed *probed,
                       const struct opcua_value *value)
{
    if (text_starts_with(value->status, "BadNodeId")) {
        find(probe, probed, true, "missing",
             arena_printf(probe->arena, "the server has no such node: %s", value->status));
        return;
    }
    if (!opcua_is_good(value->status) && !(has_ending(value->status, WORDS("NotReadable", "AccessDenied")) &&
                                           !(value->access & ~(unsigned)OPCUA_WRITABLE)))
        find(probe, probed, text_starts_with(value->status, "Bad"), "status",
             arena_printf(probe->arena, "it has the status %s", value->status));
    check_type(probe, probed, value);
    check_access(probe, probed, value);
}

static void find_links(const struct module *module, struct scoped_map *links)
{
    for (size_t i = 0; i < module->objects.count; i++)
        if (is_interface(module->objects.items[i]))
            for (struct caex *attribute = module->objects.items[i]->first; attribute;
                 attribute = attribute->next)
                if (variable_item(attribute))
                    scoped_add(links, variable_item(attribute), 0, "", attribute);
}

static bool add_item(const struct probe *probe, struct session *session, struct catalogue *catalogue,
                     const struct caex *item, const struct caex *attribute, struct error *error)
{
    const char *name = attribute
                           ? arena_printf(probe->arena, "%s.%s", attribute->parent->name, attribute->name)
                           : item->name;
    const struct variable *variable = catalogue_item(catalogue, item, name);
    struct probed *probed = arena_allocate(probe->arena, sizeof *probed);

    *probed = (struct probed){variable ? *variable : (struct variable){.name = name}, item, attribute};
    probe->tally->items++;
    if (!variable)
        find(probe, probed, true, "missing", "the manifest gives it no Identifier");
    return sight_add(&session->sight, NULL, &probed->variable, error);
}

bool probe_module(struct session *session, struct catalogue *catalogue, bool as_json,
                  struct probe_tally *tally, struct error *error)
{
    const struct probe probe = {&session->transport.output.pending, as_json, tally, &catalogue->arena};
    const struct caex_list *objects = &catalogue->module.objects;
    const struct sight *sight = &session->sight;
    struct scoped_map links = {0};
    bool done = true;

    find_links(&catalogue->module, &links);
    for (size_t i = 0; i < objects->count && done; i++)
        if (mtp_is(objects->items[i], MTP_ITEM))
            done = add_item(&probe, session, catalogue, objects->items[i],
                            scoped_get(&links, objects->items[i], 0, ""), error);
    scoped_free(&links);
    if (done && !tally->items)
        return error_set(error, STATUS_INVALID, "%s has no OPC UA items, so there is nothing to probe",
                         catalogue->project.name);
    if (done)
        sight_read(&session->sight, &session->transport, OPCUA_DESCRIBE | OPCUA_MAY_STOP, false);
    if (!done || !sight_is_whole(sight, error))
        return false;
    for (const struct sight_group *group = sight->groups; group < sight->groups + sight->servers->count;
         group++)
        for (size_t i = 0; i < group->count; i++)
            check_item(&probe, (const struct probed *)group->variables[i], &group->values[i]);
    return true;
}
