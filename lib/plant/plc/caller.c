#include "plant/plc/caller.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"

#include <inttypes.h>

enum { SHORTEST_FREE_RETRY = 250 };

static void add_member(struct buffer *line, const char *name, const char *text, size_t length)
{
    buffer_printf(line, ",\"%s\":", name);
    escape_json_string(line, text, length);
}

static void log_call(const struct caller *caller, const struct device *device, enum plc_method method,
                     const struct buffer *input, const json_t *output, const struct error *problem)
{
    struct buffer *line = &caller->transport->output.pending;
    const int64_t now = wall_clock();

    if (!caller->logs_calls)
        return;
    buffer_printf(line, "{\"time\":%" PRId64 ".%03d", now / 1000, (int)(now % 1000));
    add_member(line, "device", device->id, strlen(device->id));
    add_member(line, "method", plc_method_names[method], strlen(plc_method_names[method]));
    add_member(line, "call", input->data, input->length);
    if (output)
        add_member(line, "reply", json_string_value(output), json_string_length(output));
    if (problem)
        add_member(line, "error", problem->message, strlen(problem->message));
    buffer_add_text(line, "}\n");
}

static json_t *send_call(const struct caller *caller, const struct device *device, enum plc_method method,
                         const char *input, bool *sent, struct error *error)
{
    const struct opcua_server server = {
        .endpoint = device->endpoint, .connection = device->connection, .folder = caller->plant->folder};
    json_t *request = transport_request(&server);

    json_object_update_new(request, json_pack("{s:s, s:s, s:s}", "object", device->objects[method], "method",
                                              device->methods[method], "input", input));

    json_t *output = transport_ask(caller->transport, TRANSPORT_CALL, request, sent, error);

    json_decref(request);
    return output;
}

static bool read_reply(const struct caller *caller, const struct device *device, enum plc_method method,
                       const json_t *output, struct reply *reply, struct error *error)
{
    const char *text = json_string_value(output);

    if (strlen(text) != json_string_length(output))
        return error_set(error, STATUS_INVALID, "the reply %s is malformed: it has a zero byte",
                         quote_bytes(text, json_string_length(output)).text);
    return reply_parse(text, method, caller->id, device->id, reply, error);
}

bool caller_call(const struct caller *caller, const struct device *device, enum plc_method method,
                 const char *const *arguments, struct reply *reply, bool *sent, struct error *error)
{
    struct buffer input = {0};
    bool was_sent = false;

    buffer_printf(&input, "%s/%s", caller->id, device->id);
    for (; arguments && *arguments; arguments++)
        buffer_printf(&input, "/%s", *arguments);

    json_t *output = send_call(caller, device, method, input.data, &was_sent, error);
    const bool done = output && read_reply(caller, device, method, output, reply, error);

    log_call(caller, device, method, &input, output, done ? NULL : error);
    json_decref(output);
    buffer_free(&input);
    if (sent)
        *sent = was_sent;
    return done || error_add_context(error, "%s: %s", device->id, plc_method_names[method]);
}

bool caller_reserve(const struct caller *caller, const struct device *device, struct reservation *reservation,
                    struct error *error)
{
    const int64_t since = steady_clock();
    struct reply reply;
    bool sent = false;
    const bool answered = caller_call(caller, device, PLC_RESERVE, NULL, &reply, &sent, error);

    *reservation =
        (struct reservation){(answered ? reply.reserved : sent) ? device : NULL, since, steady_clock()};
    return answered;
}

void caller_free(const struct caller *caller, struct reservation *reservation)
{
    const struct device *device = reservation->device;
    const int64_t lapse = reservation->granted + caller->plant->reservation_limit;
    struct error problem;
    struct reply reply;

    reservation->device = NULL;
    /* After the lapse, the device may be another requester's. */
    for (unsigned attempt = 0; device && steady_clock() < lapse; attempt++) {
        const bool is_last = caller->transport->interruption;
        const bool had_transport = caller->transport->process;

        if (caller_call(caller, device, PLC_FREE, NULL, &reply, NULL, &problem))
            return;
        /* The signal may have gone to the transport too, as systemd sends it. A new one gets the last try. */
        if (is_last && had_transport && !caller->transport->process)
            continue;
        /* A PLC that answers wrongly would do so again. */
        if (is_last || problem.status == STATUS_INVALID) {
            caller->note("%s; the device may stay reserved for up to %" PRId64 " s", problem.message,
                         (lapse - steady_clock()) / 1000 + 1);
            return;
        }
        if (!attempt)
            caller->note("%s; trying again until the reservation lapses", problem.message);
        transport_pause(caller->transport, later(caller->poll_interval, SHORTEST_FREE_RETRY));
    }
}

bool reservation_is_fresh(const struct caller *caller, const struct reservation *reservation)
{
    return steady_clock() - reservation->since < caller->plant->reservation_limit / 2;
}

static bool fail_with_unknown_outcome(const struct device *device, enum plc_method action,
                                      struct error *error)
{
    return error_set(error, error->status,
                     "%s; the outcome of %s is unknown, so it is not sent again: look at %s before you go on",
                     error->message, plc_method_names[action], device->id);
}

/* Returns NULL, or why no further call may be made. The margin covers the way of the last call to the PLC. */
static const char *reason_to_stop(const struct caller *caller, const struct reservation *reservation)
{
    const int64_t limit = caller->plant->reservation_limit;

    if (caller->transport->interruption)
        return caller->transport->interruption;
    return steady_clock() < reservation->since + limit - limit / 20 ? NULL : "the reservation is running out";
}

bool caller_act(const struct caller *caller, const struct reservation *reservation, enum plc_method action,
                const char *const *arguments, struct error *error)
{
    const struct device *device = reservation->device;
    const char *name = plc_method_names[action];
    struct reply reply;

    for (bool started = false;; started = true) {
        const char *reason = reason_to_stop(caller, reservation);
        bool sent = false;

        if (reason)
            error_set(error, STATUS_INVALID, "%s: %s: %s", device->id, name, reason);
        if (reason || !caller_call(caller, device, action, arguments, &reply, &sent, error))
            return started || sent
                       ? fail_with_unknown_outcome(device, action, error)
                       : error_set(error, error->status, "%s; it was not started", error->message);
        if (reply.progress == ACTION_DONE)
            return true;
        if (reply.progress == ACTION_FAILED)
            return error_set(error, STATUS_INVALID, "%s: %s: the device reports Failed", device->id, name);
        if (reply.progress == ACTION_REFUSED) {
            error_set(error, STATUS_INVALID, "%s: %s: the device refuses%s", device->id, name,
                      started ? " to go on" : "");
            return started && fail_with_unknown_outcome(device, action, error);
        }
        transport_pause(caller->transport, caller->poll_interval);
    }
}
