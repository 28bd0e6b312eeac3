#include "i40/mqtt/listener.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/signals.h"
#include "base/text.h"
#include "i40/compact.h"
#include "i40/frame.h"
#include "i40/mqtt/client.h"
#include "i40/mqtt/topic.h"
#include "i40/writer.h"

#include <mqtt_protocol.h>
#include <stdlib.h>
#include <unistd.h>

/* How much is read before it is written and acknowledged. */
enum { BATCH_BYTES = 65536, BATCH_PACKETS = 256, LAST_WRITE_LIMIT_MS = 1000 };

struct listener {
    const struct broker_settings *settings;
    const struct listen_options *options;
    struct string_list filters;
    struct client *client;
    struct line_writer writer;
    uint64_t passed_on;
    bool announced; /* the single space has been written */
    bool overran;   /* a message beyond the count has come, and must not be acknowledged */
    bool failed;
    struct error *error;
};

static bool add_filter(struct listener *listener, char *filter)
{
    const char *fault = topic_filter_fault(filter);

    if (fault)
        error_set(listener->error, STATUS_UNUSABLE, "the topic %s %s", quote(filter).text, fault);
    else if (!string_list_has(&listener->filters, filter))
        string_list_add(&listener->filters, filter);
    free(filter);
    return !fault;
}

/* A party's own topics are never shared: that would split a conversation between workers. */
static bool add_broadcast_filter(struct listener *listener, const char *topic)
{
    const char *group = listener->options->share;

    return add_filter(listener, group && *topic ? xasprintf("$share/%s/%s", group, topic) : xstrdup(topic));
}

static bool choose_filters(struct listener *listener, const char *id)
{
    const struct string_list *topics = &listener->options->topics;

    if (id && (!add_filter(listener, topic_for_party("", id)) ||
               !add_filter(listener, topic_for_party(ERROR_TOPIC_PREFIX, id))))
        return false;
    for (size_t i = 0; i < topics->count; i++)
        if (!add_broadcast_filter(listener, topics->items[i]))
            return false;
    return topics->count || (add_broadcast_filter(listener, BROADCAST_TOPIC) &&
                             add_broadcast_filter(listener, PROVIDER_BROADCAST_TOPIC));
}

static void subscribe(void *context, struct mosquitto *link)
{
    struct listener *listener = context;
    const int result = mosquitto_subscribe_multiple(
        link, NULL, (int)listener->filters.count, listener->filters.items, listener->settings->qos, 0, NULL);

    if (result != MOSQ_ERR_SUCCESS)
        listener->failed =
            !error_set(listener->error, STATUS_UNUSABLE, "cannot subscribe: %s", mosquitto_strerror(result));
}

static void announce(struct listener *listener)
{
    if (!listener->announced)
        buffer_add_char(&listener->writer.pending, ' ');
    listener->announced = true;
}

static void check_subscriptions(void *context, int count, const int *reasons)
{
    struct listener *listener = context;

    for (size_t i = 0; i < (size_t)count && i < listener->filters.count; i++) {
        if (reasons[i] >= MQTT_RC_UNSPECIFIED) {
            listener->failed = !error_set(listener->error, STATUS_UNUSABLE,
                                          "%s refused the subscription to %s: %s; check its access rules",
                                          listener->settings->address, quote(listener->filters.items[i]).text,
                                          mosquitto_reason_string(reasons[i]));
            return;
        }
    }
    announce(listener);
}

static void pass_on(void *context, const struct mosquitto_message *message)
{
    struct listener *listener = context;
    note_function note = listener->options->note;
    const size_t length = (size_t)message->payloadlen;
    struct compaction compaction;

    /* A kept session delivers what it holds before it answers the new subscription. */
    announce(listener);
    if (listener->passed_on >= listener->options->count) {
        listener->overran = true;
    } else if (message->retain && !listener->options->retained) {
        note("skipped a retained message on %s; --retained passes those on", quote(message->topic).text);
    } else if (length > listener->settings->message_limit) {
        note("skipped a message of %zu bytes on %s; --max-size sets the limit", length,
             quote(message->topic).text);
    } else if (!compact_json(length ? message->payload : "", length, &listener->writer.pending,
                             &compaction)) {
        note("skipped a message on %s that is not JSON: at byte %zu, %s", quote(message->topic).text,
             compaction.fault_offset + 1, compaction.fault);
    } else {
        buffer_add_char(&listener->writer.pending, '\n');
        listener->passed_on++;
    }
}

static bool has_enough(const struct listener *listener)
{
    return listener->announced && listener->passed_on >= listener->options->count;
}

static bool may_acknowledge(const struct listener *listener)
{
    return !listener->writer.pending.length && !listener->overran;
}

static void read_batch(struct listener *listener)
{
    for (int packets = 0; packets < BATCH_PACKETS && listener->writer.pending.length < BATCH_BYTES; packets++)
        if (!client_read(listener->client) || has_enough(listener))
            break;
}

/* While the reader is behind, nothing is read or acknowledged: the messages wait at the broker. */
static bool relay(struct listener *listener, int signals, struct error *error)
{
    const int64_t timeout = listener->options->timeout;
    int64_t end = timeout == NEVER ? NEVER : steady_clock() + timeout;
    int64_t last_moment = NEVER; /* after a signal, a reader that takes nothing is not waited for */

    for (;;) {
        const bool idle = !listener->writer.pending.length;
        const int64_t now = steady_clock();

        if (listener->writer.reader_is_gone || (idle && (has_enough(listener) || now >= end)))
            return true;
        if (now >= last_moment) {
            listener->options->note("stopped with messages that the reader had not taken");
            return true;
        }
        if (!client_maintain(listener->client, error))
            return false;

        struct pollfd watched[] = {client_poll(listener->client, idle, may_acknowledge(listener)),
                                   line_writer_poll(&listener->writer),
                                   {.fd = signals, .events = POLLIN}};
        const int64_t alarm = now >= end ? last_moment : end;

        poll(watched, COUNT_OF(watched),
             poll_timeout(earlier(alarm, client_alarm(listener->client)), steady_clock()));
        if (watched[2].revents && signals_ask_to_stop(signals)) {
            end = earlier(end, steady_clock());
            last_moment = earlier(last_moment, steady_clock() + LAST_WRITE_LIMIT_MS);
        }
        if (watched[0].revents & ~POLLOUT)
            read_batch(listener);
        if (listener->failed || !line_writer_flush(&listener->writer, watched[1].revents, error))
            return false;
        if (may_acknowledge(listener) || !client_link(listener->client))
            client_write(listener->client);
    }
}

static bool connect_and_relay(struct listener *listener, const char *id, struct error *error)
{
    const struct listen_options *options = listener->options;
    const int signals = signals_watch(error);

    if (signals < 0)
        return false;

    char *session_name = options->session && id ? topic_for_party("i40-listen:", id) : NULL;
    const int64_t start = steady_clock();

    listener->client = client_new(&(struct client_setup){.settings = listener->settings,
                                                         .note = options->note,
                                                         .session_name = session_name,
                                                         .session_expiry = options->session_expiry,
                                                         .context = listener,
                                                         .connected = subscribe,
                                                         .subscribed = check_subscriptions,
                                                         .received = pass_on});

    bool done = relay(listener, signals, error);

    if (done && !listener->announced && steady_clock() - start >= options->timeout)
        done = error_set(error, STATUS_UNUSABLE, "the time was up before %s had confirmed the subscription",
                         listener->settings->address);
    client_free(listener->client, may_acknowledge(listener));
    free(session_name);
    close(signals);
    return done;
}

bool listen_for_messages(const struct broker_settings *settings, const struct listen_options *options,
                         struct error *error)
{
    struct listener listener = {.settings = settings, .options = options, .error = error};
    char *id = trimmed_id(settings->id);
    const bool done = choose_filters(&listener, id) && connect_and_relay(&listener, id, error);

    free(id);
    string_list_free(&listener.filters);
    buffer_free(&listener.writer.pending);
    return done;
}
