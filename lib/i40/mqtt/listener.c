#include "i40/mqtt/listener.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/signals.h"
#include "base/text.h"
#include "i40/compact.h"
#include "i40/frame.h"
#include "i40/mqtt/client.h"
#include "i40/mqtt/receipts.h"
#include "i40/mqtt/topic.h"
#include "i40/mqtt/witness.h"
#include "i40/writer.h"

#include <mqtt_protocol.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    BATCH_BYTES = 65536, /* how much is read before it is written and acknowledged */
    BATCH_PACKETS = 256,
    LAST_WRITE_LIMIT_MS = 1000,
    LONGEST_LOOK_INTERVAL_MS = 100,
};

enum { WATCH_BROKER, WATCH_OUTPUT, WATCH_SIGNALS, WATCH_WITNESS };

/* The times here are by steady_clock. */
struct listener {
    const struct broker_settings *settings;
    const struct listen_options *options;
    char *id;
    struct string_list filters;
    struct string_list shared_filters; /* those of them that make it a member of a group */
    struct client *client;
    struct witness witness;
    struct line_writer writer;
    struct receipts receipts;
    uint64_t passed_on;

    int64_t end;         /* when it stops reading */
    int64_t last_moment; /* when it stops waiting for its reader */
    int64_t last_batch;
    bool signalled;
    bool has_subscribed;
    bool noted_qos_0;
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

    if (!group || !*topic)
        return add_filter(listener, xstrdup(topic));

    char *filter = xasprintf("$share/%s/%s", group, topic);

    string_list_add(&listener->shared_filters, filter);
    return add_filter(listener, filter);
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
    /* What the last connection left unacknowledged comes again. */
    listener->receipts.count = 0;
    if (listener->has_subscribed && listener->options->session)
        witness_call(&listener->witness);
    listener->has_subscribed = true;
}

static bool has_session_to_itself(void *context, struct error *error)
{
    struct listener *listener = context;

    return !witness_blames_rival(&listener->witness) ||
           error_set(
               error, STATUS_UNUSABLE,
               "%s keeps giving the session of %s to another process with the same id; each needs its own",
               listener->settings->address, quote(listener->id).text);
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
        if (reasons[i] == MQTT_RC_GRANTED_QOS0 && listener->options->session && !listener->noted_qos_0) {
            listener->options->note("%s grants only QoS 0 for %s, so --session cannot keep messages from "
                                    "being lost; allow QoS 1 there (max_qos in mosquitto)",
                                    listener->settings->address, quote(listener->filters.items[i]).text);
            listener->noted_qos_0 = true;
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
    if (listener->options->session && message->qos == 1 && !listener->overran)
        receipts_add(&listener->receipts, message->mid, line_writer_appended(&listener->writer));
}

static bool has_enough(const struct listener *listener)
{
    return listener->announced && listener->passed_on >= listener->options->count;
}

static size_t count_taken(const struct listener *listener)
{
    return listener->receipts.count
               ? receipts_within(&listener->receipts, line_writer_taken(&listener->writer))
               : 0;
}

static bool has_handed_over(const struct listener *listener)
{
    return !listener->writer.pending.length && count_taken(listener) == listener->receipts.count;
}

/* libmosquitto sends all its acknowledgements or none. */
static void acknowledge(struct listener *listener)
{
    const bool is_due = !listener->overran && has_handed_over(listener);

    if (is_due || !client_link(listener->client))
        client_write(listener->client);
    if (is_due)
        listener->receipts.count = 0;
}

static void read_batch(struct listener *listener)
{
    for (int packets = 0; packets < BATCH_PACKETS && listener->writer.pending.length < BATCH_BYTES; packets++)
        if (!client_read(listener->client) || has_enough(listener))
            break;
    listener->last_batch = steady_clock();
}

/* No event tells how far the reader has got. The longer it takes, the less often we look. */
static int64_t next_look(const struct listener *listener, int64_t now)
{
    const bool awaits_reader =
        listener->writer.awaits_room || (listener->receipts.count && !listener->writer.pending.length);

    return awaits_reader ? now + 1 + earlier((now - listener->last_batch) / 4, LONGEST_LOOK_INTERVAL_MS)
                         : NEVER;
}

/* While the reader is behind, nothing is read or acknowledged: the messages wait at the broker. */
static bool wait_and_exchange(struct listener *listener, int signals, bool ending, struct error *error)
{
    const int64_t now = steady_clock();
    const bool idle = !listener->writer.pending.length;
    const bool reading = idle && !ending && receipts_span(&listener->receipts) < BATCH_BYTES;
    int64_t alarm = earlier(ending ? listener->last_moment : listener->end, next_look(listener, now));
    struct pollfd watched[] = {
        [WATCH_BROKER] =
            client_poll(listener->client, reading, idle && !listener->overran && !listener->receipts.count),
        [WATCH_OUTPUT] = line_writer_poll(&listener->writer),
        [WATCH_SIGNALS] = {.fd = signals, .events = POLLIN},
        [WATCH_WITNESS] = witness_poll(&listener->witness, &alarm)};

    poll(watched, COUNT_OF(watched),
         poll_timeout(earlier(alarm, client_alarm(listener->client)), steady_clock()));
    witness_take_events(&listener->witness, watched[WATCH_WITNESS].revents);
    if (watched[WATCH_SIGNALS].revents && signals_ask_to_stop(signals)) {
        listener->signalled = true;
        listener->end = 0;
        listener->last_moment = earlier(listener->last_moment, steady_clock() + LAST_WRITE_LIMIT_MS);
    }
    if (listener->receipts.count)
        acknowledge(listener);
    if (watched[WATCH_BROKER].revents & ~POLLOUT)
        read_batch(listener);
    if (listener->failed || !line_writer_flush(&listener->writer, watched[WATCH_OUTPUT].revents, error))
        return false;
    acknowledge(listener);
    return true;
}

static bool relay(struct listener *listener, int signals, struct error *error)
{
    for (;;) {
        const int64_t now = steady_clock();
        const bool ending = has_enough(listener) || now >= listener->end;

        if (listener->writer.reader_is_gone || (ending && has_handed_over(listener)))
            return true;
        if (ending && !listener->writer.pending.length)
            listener->last_moment = earlier(listener->last_moment, now + LAST_WRITE_LIMIT_MS);
        if (now >= listener->last_moment) {
            if (listener->signalled)
                listener->options->note("stopped with messages that the reader had not taken");
            return true;
        }
        if (!client_maintain(listener->client, error) || !wait_and_exchange(listener, signals, ending, error))
            return false;
    }
}

/* After the count or the timeout, a reader that is still there may be one that reads only once we have ended.
   A session that stayed in its group would go on getting its turns. */
static void leave_session(struct listener *listener, bool done)
{
    const bool trusts_reader = done && !listener->signalled && !listener->writer.reader_is_gone;
    const struct last_words words = {.acknowledged = listener->receipts.message_ids,
                                     .acknowledged_count =
                                         trusts_reader ? listener->receipts.count : count_taken(listener),
                                     .unsubscribed = &listener->shared_filters};

    if (!client_leave(listener->client, &words) && done && listener->has_subscribed &&
        listener->shared_filters.count)
        listener->options->note("could not leave the group %s without a connection, so its turns go on",
                                quote(listener->options->share).text);
}

static bool connect_and_relay(struct listener *listener, struct error *error)
{
    const struct listen_options *options = listener->options;
    const int signals = signals_watch(error);

    if (signals < 0)
        return false;

    char *session_name =
        options->session && listener->id ? topic_for_party("i40-listen:", listener->id) : NULL;
    const int64_t start = steady_clock();

    listener->end = options->timeout == NEVER ? NEVER : start + options->timeout;
    listener->client = client_new(&(struct client_setup){.settings = listener->settings,
                                                         .note = options->note,
                                                         .session_name = session_name,
                                                         .session_expiry = options->session_expiry,
                                                         .context = listener,
                                                         .connected = subscribe,
                                                         .subscribed = check_subscriptions,
                                                         .received = pass_on,
                                                         .may_reconnect = has_session_to_itself});

    bool done = relay(listener, signals, error);

    if (done && !listener->announced && steady_clock() - start >= options->timeout)
        done = error_set(error, STATUS_UNUSABLE, "the time was up before %s had confirmed the subscription",
                         listener->settings->address);
    if (session_name)
        leave_session(listener, done);
    witness_dismiss(&listener->witness);
    client_free(listener->client, !session_name && !listener->writer.pending.length);
    line_writer_clear(&listener->writer);
    free(session_name);
    close(signals);
    return done;
}

bool listen_for_messages(const struct broker_settings *settings, const struct listen_options *options,
                         struct error *error)
{
    struct listener listener = {
        .settings = settings,
        .options = options,
        .id = trimmed_id(settings->id),
        .witness = {.settings = settings},
        .writer = {.keeps_lines_whole = true, .may_follow_torn_line = options->session && output_is_pipe()},
        .last_moment = NEVER,
        .error = error};
    const bool done = choose_filters(&listener, listener.id) && connect_and_relay(&listener, error);

    free(listener.id);
    string_list_free(&listener.filters);
    string_list_free(&listener.shared_filters);
    receipts_free(&listener.receipts);
    buffer_free(&listener.writer.pending);
    return done;
}
