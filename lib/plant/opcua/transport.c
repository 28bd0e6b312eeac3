#include "plant/opcua/transport.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/signals.h"
#include "i40/json_line.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    NEWEST_PROTOCOL = 2,
    LONGEST_LINE = 16 * 1024 * 1024,
    START_TIMEOUT = 60 * 1000,
    ANSWER_MARGIN = 1000, /* after the transport's own time limits, which give the better message */
};

static const struct {
    const char *member; /* of the answer */
    json_type type;
    json_int_t protocol; /* the first that has it */
} verbs[] = {
    [TRANSPORT_CALL] = {"output", JSON_STRING, 1},
    [TRANSPORT_READ] = {"values", JSON_ARRAY, 2},
    [TRANSPORT_READ_UNTIL_STOPPED] = {"values", JSON_ARRAY, 2},
    [TRANSPORT_WRITE] = {"status", JSON_STRING, 2},
};

bool transport_open(struct transport *transport, const char *command, int64_t timeout, struct error *error)
{
    *transport = (struct transport){.command = command, .timeout = timeout, .signals = signals_watch(error)};
    if (transport->signals >= 0)
        signals_watch_terminal(transport->signals);
    return transport->signals >= 0;
}

static void flush_output(struct transport *transport, short events)
{
    if (transport->output_error.status != STATUS_OK)
        return;
    if (line_writer_flush(&transport->output, events, &transport->output_error) &&
        transport->output.reader_is_gone)
        error_set(&transport->output_error, STATUS_UNUSABLE,
                  "cannot write standard output: its reader is gone");
    if (transport->output_error.status != STATUS_OK && !transport->interruption)
        transport->interruption = "stopped, since its output cannot be written";
}

static void send_unsent(struct transport *transport)
{
    struct buffer *unsent = &transport->unsent;
    const int descriptor = process_input_descriptor(transport->process);
    const ssize_t count =
        unsent->length && descriptor >= 0 ? write(descriptor, unsent->data, unsent->length) : 0;

    if (count > 0)
        buffer_drop_front(unsent, (size_t)count);
    else if (count < 0 && errno != EAGAIN)
        buffer_clear(unsent);
}

/* Returns after any one event. */
static void wait_for_event(struct transport *transport, int64_t alarm)
{
    struct process *process = transport->process;
    struct pollfd watched[] = {
        {transport->signals, POLLIN, 0},
        transport->output_error.status == STATUS_OK ? line_writer_poll(&transport->output)
                                                    : (struct pollfd){.fd = -1},
        {process ? process_output_descriptor(process) : -1, POLLIN, 0},
        {process && transport->unsent.length ? process_input_descriptor(process) : -1, POLLOUT, 0},
    };

    poll(watched, COUNT_OF(watched),
         poll_timeout(process ? earlier(alarm, process_alarm(process)) : alarm, steady_clock()));
    if (watched[0].revents && signals_ask_to_stop(transport->signals) && !transport->interruption)
        transport->interruption = "stopped by a signal";
    flush_output(transport, watched[1].revents);
    if (process) {
        send_unsent(transport);
        process_update(process);
    }
}

bool transport_pause(struct transport *transport, int64_t milliseconds)
{
    const int64_t end = steady_clock() + milliseconds;

    do
        wait_for_event(transport, end);
    while (!transport->interruption && steady_clock() < end);
    return !transport->interruption;
}

static void forget_process(struct transport *transport)
{
    process_free(transport->process);
    transport->process = NULL;
    buffer_clear(&transport->unsent);
}

/* The next line as a JSON object. After a failure the process is gone, so that it cannot act late. */
static json_t *receive(struct transport *transport, int64_t deadline, bool may_stop, struct error *error)
{
    struct buffer *printed = process_output(transport->process);
    const char *end;

    while (!(end = memchr(buffer_text(printed), '\n', printed->length)) && steady_clock() < deadline &&
           process_output_descriptor(transport->process) >= 0 && !(may_stop && transport->interruption))
        wait_for_event(transport, deadline);

    const size_t length = end ? (size_t)(end - printed->data) : 0;
    json_t *line = end ? json_loadb(printed->data, length, JSON_ALLOW_NUL, NULL) : NULL;

    if (json_is_object(line)) {
        buffer_drop_front(printed, length + 1);
        return line;
    }
    if (end)
        error_set(error, STATUS_UNUSABLE, "the transport printed %s, which is no JSON object",
                  quote_bytes(printed->data, length).text);
    else if (may_stop && transport->interruption)
        error_set(error, STATUS_INVALID, "%s", transport->interruption);
    else if (process_output_descriptor(transport->process) >= 0)
        error_set(error, STATUS_UNUSABLE, "no answer in time; --timeout sets the limit");
    else if (printed->length > LONGEST_LINE)
        error_set(error, STATUS_UNUSABLE, "the transport printed a line of more than 16 MiB");
    else
        error_set(error, STATUS_UNUSABLE, "the transport has ended");
    json_decref(line);
    forget_process(transport);
    return NULL;
}

/* The shell gets the path from the environment, so that it needs no quoting. */
static bool find_own_transport(bool is_needed, struct string_list *environment, struct error *error)
{
    char *program = realpath("/proc/self/exe", NULL);
    char *folder = xasprintf("%s/share/aas-tools/opcua", program ? dirname(dirname(program)) : "/usr");
    char *library = xasprintf("%s/node_modules/node-opcua-client", folder);
    char *variable = xasprintf("I40_PLC_TRANSPORT=%s/transport.js", folder);
    const bool found =
        !is_needed || access(library, F_OK) == 0 ||
        error_set(error, STATUS_UNUSABLE, "node-opcua is missing; run: npm ci --prefix %s", folder);

    string_list_add(environment, variable);
    free(variable);
    free(library);
    free(folder);
    free(program);
    return found;
}

static bool await_greeting(struct transport *transport, bool may_stop, struct error *error)
{
    json_t *greeting = receive(transport, steady_clock() + START_TIMEOUT, may_stop, error);
    const char *problem = json_string_value(json_object_get(greeting, "error"));

    transport->protocol = json_integer_value(json_object_get(greeting, "ready"));

    const bool ready = transport->protocol >= 1 && transport->protocol <= NEWEST_PROTOCOL;

    if (greeting && !ready) {
        error_set(error, STATUS_UNUSABLE, "%s",
                  problem ? problem : "its first line is not {\"ready\":1} or {\"ready\":2}");
        forget_process(transport);
    }
    json_decref(greeting);
    return ready;
}

static bool start(struct transport *transport, bool may_stop, struct error *error)
{
    static const char own[] = "exec sh \"${I40_PLC_TRANSPORT%/*}/run.sh\" \"$I40_PLC_TRANSPORT\"";
    struct string_list environment = {0};
    const struct process_request request = {
        .command = transport->command ? transport->command : own,
        .environment = &environment,
        .output_limit = LONGEST_LINE,
    };

    if (find_own_transport(!transport->command, &environment, error))
        transport->process = process_start(&request, error);
    string_list_free(&environment);
    return (transport->process && await_greeting(transport, may_stop, error)) ||
           error_add_context(error, "cannot start %s",
                             transport->command ? quote(transport->command).text : "the OPC UA transport");
}

static void send_request(struct transport *transport, json_t *request)
{
    json_object_set_new(request, "id", json_integer(++transport->last_id));
    json_object_set_new(request, "timeout", json_integer(transport->timeout));

    char *line = json_line(request);

    buffer_printf(&transport->unsent, "%s\n", line);
    free(line);
    send_unsent(transport);
}

bool transport_start(struct transport *transport, bool may_stop, struct error *error)
{
    if (transport->process && process_update(transport->process).end != PROCESS_RUNNING)
        forget_process(transport);
    return transport->process || start(transport, may_stop, error);
}

json_t *transport_request(const struct opcua_server *server)
{
    json_t *request =
        json_pack("{s:s, s:O*}", "endpoint", server->endpoint, "connection", server->connection);

    if (!request)
        out_of_memory();
    if (server->connection)
        json_object_set_new(request, "folder", json_string(server->folder));
    return request;
}

json_t *transport_ask(struct transport *transport, enum transport_verb verb, json_t *request, bool *sent,
                      struct error *error)
{
    const bool may_stop = verb == TRANSPORT_READ_UNTIL_STOPPED;

    *sent =
        transport_start(transport, may_stop, error) &&
        (transport->protocol >= verbs[verb].protocol ||
         error_set(error, STATUS_UNUSABLE,
                   "the transport speaks version 1 of the protocol, which only calls methods; reading and "
                   "writing need version 2, see TRANSPORT in i40-plc(1)"));
    if (!*sent)
        return NULL;
    send_request(transport, request);

    json_t *answer =
        receive(transport, steady_clock() + 2 * transport->timeout + ANSWER_MARGIN, may_stop, error);
    json_t *result = json_incref(json_object_get(answer, verbs[verb].member));
    const char *problem = json_string_value(json_object_get(answer, "error"));

    if (answer && (json_integer_value(json_object_get(answer, "id")) != transport->last_id ||
                   (result && json_typeof(result) == verbs[verb].type) == (problem != NULL))) {
        error_set(error, STATUS_UNUSABLE,
                  "the transport's answer needs the request's \"id\", and %s\"%s\" or an \"error\"",
                  verb == TRANSPORT_CALL ? "an " : "its ", verbs[verb].member);
        forget_process(transport);
    } else if (problem) {
        error_set(error, STATUS_UNUSABLE, "%s", problem);
        *sent = !json_is_false(json_object_get(answer, "sent"));
    } else if (answer) {
        json_decref(answer);
        return result;
    }
    json_decref(result);
    json_decref(answer);
    return NULL;
}

void transport_close(struct transport *transport)
{
    /* SIGTERM lets it close its sessions, of which a PLC has only a few. */
    if (transport->process)
        process_stop(transport->process);
    while (transport->process && process_update(transport->process).end == PROCESS_RUNNING)
        wait_for_event(transport, NEVER);
    forget_process(transport);
    flush_output(transport, 0);
    while (transport->output.pending.length && !transport->interruption)
        wait_for_event(transport, NEVER);
    if (transport->output.pending.length && transport->output_error.status == STATUS_OK)
        error_set(&transport->output_error, STATUS_UNUSABLE,
                  "cannot write standard output: stopped before its reader took all calls");
    line_writer_clear(&transport->output);
    close(transport->signals);
    buffer_free(&transport->unsent);
    buffer_free(&transport->output.pending);
}
