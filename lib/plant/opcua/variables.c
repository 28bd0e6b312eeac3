#include "plant/opcua/variables.h"

#include "base/escape.h"
#include "base/text.h"
#include "plant/opcua/values.h"

/* So many fit well into a line and into the time limit. The transport divides them further for the server. */
enum { NODES_PER_REQUEST = 2000 };

bool opcua_is_good(const char *status)
{
    return status && text_starts_with(status, "Good");
}

static bool take_value(const json_t *reading, struct arena *arena, struct opcua_value *value)
{
    const char *status = json_string_value(json_object_get(reading, "status"));
    const char *type = json_string_value(json_object_get(reading, "type"));
    const json_t *access = json_object_get(reading, "access");

    *value = (struct opcua_value){
        .status = status ? arena_keep(arena, status) : NULL,
        .type = type ? arena_keep(arena, type) : NULL,
        .text =
            opcua_is_good(status) ? opcua_value_text(type, json_object_get(reading, "value"), arena) : NULL,
        .access = json_is_integer(access)
                      ? (unsigned)(json_integer_value(access) & (OPCUA_READABLE | OPCUA_WRITABLE))
                      : OPCUA_ACCESS_UNKNOWN,
    };
    return status;
}

static bool take_values(const json_t *readings, size_t count, struct arena *arena, struct opcua_value *values,
                        struct error *error)
{
    bool fits = json_array_size(readings) == count;

    for (size_t i = 0; fits && i < count; i++)
        fits = take_value(json_array_get(readings, i), arena, &values[i]);
    return fits || error_set(error, STATUS_UNUSABLE,
                             "the transport's \"values\" need one object with a \"status\" for each node");
}

/* A node id that is no UTF-8 gets the status of any other malformed one. */
static json_t *node_json(const char *node)
{
    json_t *text = json_string(node);

    return text ? text : json_string("");
}

bool opcua_read(struct transport *transport, const struct opcua_server *server, const char *const *nodes,
                size_t count, unsigned flags, struct arena *arena, struct opcua_value *values,
                struct error *error)
{
    const enum transport_verb verb = flags & OPCUA_MAY_STOP ? TRANSPORT_READ_UNTIL_STOPPED : TRANSPORT_READ;
    bool done = true;

    for (size_t first = 0; done && first < count; first += NODES_PER_REQUEST) {
        const size_t length = count - first < NODES_PER_REQUEST ? count - first : NODES_PER_REQUEST;
        json_t *request = transport_request(server), *list = json_array();
        bool sent;

        for (size_t i = 0; i < length; i++)
            json_array_append_new(list, node_json(nodes[first + i]));
        json_object_set_new(request, "read", list);
        if (flags & OPCUA_DESCRIBE)
            json_object_set_new(request, "describe", json_true());

        json_t *readings = transport_ask(transport, verb, request, &sent, error);

        done = readings && take_values(readings, length, arena, values + first, error);
        json_decref(readings);
        json_decref(request);
    }
    return done;
}

/* Others, such as BadTimeout from a gateway, leave open what the controller behind it has got. */
static bool is_refusal(const char *status)
{
    static const char *const refusals[] = {
        "BadNodeId",           "BadAttributeIdInvalid", "BadNotWritable",  "BadWriteNotSupported",
        "BadUserAccessDenied", "BadOutOfRange",         "BadTypeMismatch", "BadInvalidState",
        "BadSecurityMode",     "BadNotSupported",
    };

    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        if (text_starts_with(status, refusals[i]))
            return true;
    return false;
}

static bool write_as(struct transport *transport, const struct opcua_server *server, const char *node,
                     const char *type, const char *text, bool *sent, struct error *error)
{
    json_t *value = opcua_value_from_text(type, text, error);

    if (!value)
        return false;

    json_t *request = transport_request(server);

    json_object_set_new(request, "write",
                        json_pack("{s:o, s:s, s:o}", "node", node_json(node), "type", type, "value", value));

    json_t *answer = transport_ask(transport, TRANSPORT_WRITE, request, sent, error);
    const char *status = json_string_value(answer);
    const bool done = opcua_is_good(status);

    if (status && !done) {
        *sent = !is_refusal(status);
        error_set(error, *sent ? STATUS_UNUSABLE : STATUS_INVALID, "writing %s fails with %s",
                  quote(node).text, status);
    }
    json_decref(answer);
    json_decref(request);
    return done;
}

bool opcua_write(struct transport *transport, const struct opcua_server *server, const char *node,
                 const char *type, const char *text, bool *sent, struct error *error)
{
    struct arena arena = {0};
    struct opcua_value present = {.type = type};

    *sent = false;

    const bool done =
        (type || opcua_read(transport, server, &node, 1, OPCUA_DESCRIBE, &arena, &present, error)) &&
        (present.type ? write_as(transport, server, node, present.type, text, sent, error)
                      : error_set(error, STATUS_INVALID, "cannot write %s, which tells no type: %s",
                                  quote(node).text, present.status));

    arena_free(&arena);
    return done;
}
