#include "i40/mqtt/sender.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/signals.h"
#include "base/text.h"
#include "i40/frame.h"
#include "i40/json_parse.h"
#include "i40/mqtt/client.h"
#include "i40/mqtt/topic.h"
#include "i40/reader.h"

#include <mqtt_protocol.h>
#include <stdlib.h>
#include <unistd.h>

/* libmosquitto queues without bound, so input is read only while this window has room. */
enum { WINDOW_MESSAGES = 64, WINDOW_BYTES = 1024 * 1024, LAST_ANSWER_LIMIT_MS = 2000, MAX_HANG_UPS = 5 };

/* A message that the broker has not acknowledged yet. */
struct parcel {
    char *topic;
    char *payload;
    size_t length;
    const char *origin; /* the file, for messages */
    size_t line;
    int message_id;
    unsigned hang_ups; /* how many connections were lost while it was the oldest */
    bool settled;
};

struct sender {
    const struct broker_settings *settings;
    const struct send_options *options;
    struct client *client;
    enum status status;

    size_t next_path;
    struct message_reader *reader; /* NULL after the last file */
    bool writer_is_gone;           /* no more input will come than is there already */

    struct parcel window[WINDOW_MESSAGES]; /* a ring */
    size_t oldest;
    size_t count;
    size_t bytes;
    int64_t last_progress;
    int64_t stop_time; /* NEVER until a signal comes */
    unsigned signal_count;
    bool noted_no_listener;
};

static struct parcel *parcel_at(struct sender *sender, size_t position)
{
    return &sender->window[(sender->oldest + position) % WINDOW_MESSAGES];
}

static void report(struct sender *sender, const struct error *error)
{
    sender->options->note("%s", error->message);
    sender->status = status_worst(sender->status, error->status);
}

static void settle(struct sender *sender, struct parcel *parcel, const char *refusal)
{
    struct error error;

    if (refusal) {
        error_set(&error, STATUS_UNUSABLE, "%s:%zu: %s refused the message for the topic %s: %s",
                  parcel->origin, parcel->line, sender->settings->address, quote(parcel->topic).text,
                  refusal);
        report(sender, &error);
    }
    sender->bytes -= parcel->length;
    sender->last_progress = steady_clock();
    free(parcel->topic);
    free(parcel->payload);
    *parcel = (struct parcel){.settled = true};
}

static void slide_window(struct sender *sender)
{
    for (; sender->count && parcel_at(sender, 0)->settled; sender->count--)
        sender->oldest = (sender->oldest + 1) % WINDOW_MESSAGES;
}

static void publish(struct sender *sender, struct mosquitto *link, struct parcel *parcel)
{
    const int result = mosquitto_publish(link, &parcel->message_id, parcel->topic, (int)parcel->length,
                                         parcel->payload, sender->settings->qos, false);

    if (result != MOSQ_ERR_SUCCESS && result != MOSQ_ERR_NO_CONN)
        settle(sender, parcel, mosquitto_strerror(result));
}

/* In MQTT 3.1.1 a broker refuses a message by hanging up. That must not hold up the others for ever. */
static void publish_window(void *context, struct mosquitto *link)
{
    struct sender *sender = context;

    slide_window(sender);
    if (sender->count && parcel_at(sender, 0)->message_id && ++parcel_at(sender, 0)->hang_ups == MAX_HANG_UPS)
        settle(sender, parcel_at(sender, 0), "it hangs up every time; the message may be too large for it");

    for (size_t i = 0; i < sender->count; i++)
        if (!parcel_at(sender, i)->settled)
            publish(sender, link, parcel_at(sender, i));
}

static void take_answer(void *context, int message_id, int reason)
{
    struct sender *sender = context;

    for (size_t i = 0; i < sender->count; i++) {
        struct parcel *parcel = parcel_at(sender, i);

        if (parcel->settled || parcel->message_id != message_id)
            continue;
        if (reason == MQTT_RC_NO_MATCHING_SUBSCRIBERS && !sender->noted_no_listener &&
            !text_starts_with(parcel->topic, ERROR_TOPIC_PREFIX)) {
            sender->options->note("nobody listens on the topic %s", quote(parcel->topic).text);
            sender->noted_no_listener = true;
        }
        settle(sender, parcel,
               reason == MQTT_RC_NOT_AUTHORIZED ? "not authorized; check --user and the broker's access rules"
               : reason >= MQTT_RC_UNSPECIFIED  ? mosquitto_reason_string(reason)
                                                : NULL);
        return;
    }
}

static char *topic_of_frame(const struct frame *frame, const char *broadcast)
{
    if (frame->type == MESSAGE_ERROR && frame->receiver.id)
        return topic_for_party(ERROR_TOPIC_PREFIX, frame->receiver.id);
    return frame->receiver.id ? topic_for_party("", frame->receiver.id) : xstrdup(broadcast);
}

/* Only the frame is parsed: the rest goes out as it came. */
static char *choose_topic(const struct send_options *options, const struct message_text *message,
                          struct error *error)
{
    if (options->topic)
        return xstrdup(options->topic);

    json_error_t syntax;
    json_t *source = message->frame
                         ? json_parse(message->frame, message->frame_length, JSON_DECODE_ANY, &syntax)
                         : json_null();
    json_t *envelope = source ? json_pack("{so}", "frame", source) : NULL;
    struct frame frame;
    struct frame_problem problem;
    char *topic = NULL;

    if (!envelope) {
        error_set(error, STATUS_INVALID, "its frame cannot be read: %s", syntax.text);
    } else if (!frame_read(envelope, &frame, &problem)) {
        error_set(error, STATUS_INVALID, "%s; --topic sends any JSON object", problem.message);
    } else {
        topic = topic_of_frame(&frame, options->broadcast);
        frame_free(&frame);
    }
    json_decref(envelope);
    if (topic && topic_fault(topic)) {
        error_set(error, STATUS_INVALID, "the receiver's topic %s", topic_fault(topic));
        free(topic);
        return NULL;
    }
    return topic;
}

static void take_message(struct sender *sender, const struct message_text *message)
{
    const char *path = sender->options->paths[sender->next_path - 1];
    const char *origin = text_equals(path, "-") ? "standard input" : path;
    struct error error;
    char *topic = message->problem ? NULL : choose_topic(sender->options, message, &error);

    if (!topic) {
        if (message->problem)
            error_set(&error, STATUS_INVALID, "%s", message->problem);
        else
            error_add_context(&error, "%s:%zu: skipped a message", origin, message->line);
        report(sender, &error);
        return;
    }
    if (!sender->count)
        sender->last_progress = steady_clock();

    struct parcel *parcel = parcel_at(sender, sender->count++);

    *parcel = (struct parcel){.topic = topic,
                              .payload = xstrndup(message->text, message->length),
                              .length = message->length,
                              .origin = origin,
                              .line = message->line};
    sender->bytes += parcel->length;
    if (client_link(sender->client))
        publish(sender, client_link(sender->client), parcel);
}

static void open_next_file(struct sender *sender)
{
    struct error error;

    message_reader_close(sender->reader);
    sender->reader = NULL;
    sender->writer_is_gone = false;
    while (!sender->reader && sender->next_path < sender->options->path_count) {
        sender->reader = message_reader_open(sender->options->paths[sender->next_path++],
                                             (size_t)sender->settings->message_limit, &error);
        if (!sender->reader)
            report(sender, &error);
    }
    sender->writer_is_gone =
        !sender->reader || lseek(message_reader_descriptor(sender->reader), 0, SEEK_CUR) >= 0;
    sender->last_progress = steady_clock();
}

/* Returns whether the window has room for more than the reader holds. */
static bool fill_window(struct sender *sender)
{
    struct message_text message;

    for (;;) {
        slide_window(sender);
        if (!sender->reader || sender->count == WINDOW_MESSAGES || sender->bytes >= WINDOW_BYTES)
            return false;
        if (message_reader_next(sender->reader, &message))
            take_message(sender, &message);
        else if (message_reader_is_done(sender->reader))
            open_next_file(sender);
        else
            return true;
    }
}

static bool awaits_last_words(const struct sender *sender)
{
    return sender->options->waits_for_writer && sender->signal_count == 1 && !sender->writer_is_gone &&
           message_reader_saw_sign_of_stopping(sender->reader);
}

/* While more input can come, the broker may stay away for any time. */
static int64_t time_to_give_up(const struct sender *sender)
{
    if (awaits_last_words(sender))
        return NEVER;
    if (sender->stop_time != NEVER)
        return sender->stop_time + (sender->count ? LAST_ANSWER_LIMIT_MS : 0);
    if (sender->writer_is_gone && sender->count && client_has_been_connected(sender->client))
        return sender->last_progress + sender->options->patience;
    return NEVER;
}

static void wait_and_exchange(struct sender *sender, int signals, bool wants_input)
{
    const bool watches_input = sender->reader && (wants_input || !sender->writer_is_gone);
    struct pollfd watched[] = {client_poll(sender->client, true, true),
                               {.fd = watches_input ? message_reader_descriptor(sender->reader) : -1,
                                .events = wants_input ? POLLIN : 0},
                               {.fd = signals, .events = POLLIN}};
    struct error error;

    poll(watched, COUNT_OF(watched),
         poll_timeout(earlier(time_to_give_up(sender), client_alarm(sender->client)), steady_clock()));
    if (awaits_last_words(sender))
        sender->stop_time = steady_clock() + sender->options->grace;
    if (watched[2].revents && signals_ask_to_stop(signals))
        sender->stop_time = steady_clock() + (sender->signal_count++ ? 0 : sender->options->grace);
    if ((watched[1].revents & ~POLLIN) && !sender->writer_is_gone) {
        sender->writer_is_gone = true;
        sender->last_progress = steady_clock();
    }
    if (watched[1].revents && wants_input && !message_reader_fill(sender->reader, &error))
        report(sender, &error);
    for (int packets = 0; watched[0].revents & ~POLLOUT && packets < WINDOW_MESSAGES; packets++)
        if (!client_read(sender->client))
            break;
    /* What the answers have made room for goes out first, so the broker works while more is parsed. */
    client_write(sender->client);
}

static bool relay(struct sender *sender, int signals, struct error *error)
{
    for (;;) {
        if (!client_maintain(sender->client, error))
            return false;

        const bool wants_input = fill_window(sender);
        const size_t unsettled_bytes = sender->bytes;

        client_write(sender->client);
        /* With QoS 0, to be written is all that a message waits for. */
        if (sender->bytes != unsettled_bytes)
            continue;
        if (!sender->reader && !sender->count && client_has_been_connected(sender->client))
            return true;
        if (steady_clock() >= time_to_give_up(sender))
            break;
        wait_and_exchange(sender, signals, wants_input);
    }
    if (sender->count)
        return error_set(
            error, STATUS_UNUSABLE,
            "%s:%zu: gave up waiting for %s; this message and those after it may not have arrived",
            parcel_at(sender, 0)->origin, parcel_at(sender, 0)->line, sender->settings->address);
    return !sender->reader || (!sender->writer_is_gone && message_reader_is_idle(sender->reader)) ||
           error_set(error, STATUS_UNUSABLE, "stopped before the end of %s",
                     message_reader_name(sender->reader));
}

static bool check_topic(const char *topic, struct error *error)
{
    return !topic || !topic_fault(topic) ||
           error_set(error, STATUS_UNUSABLE, "the topic %s %s", quote(topic).text, topic_fault(topic));
}

enum status send_messages(const struct broker_settings *settings, const struct send_options *options)
{
    struct sender sender = {.settings = settings, .options = options, .stop_time = NEVER};
    struct error error;
    int signals = -1;

    if (!check_topic(options->topic, &error) || !check_topic(options->broadcast, &error)) {
        report(&sender, &error);
        return sender.status;
    }
    open_next_file(&sender);
    if (!sender.reader)
        return sender.status;
    sender.client = client_new(&(struct client_setup){.settings = settings,
                                                      .note = options->note,
                                                      .context = &sender,
                                                      .connected = publish_window,
                                                      .published = take_answer});
    if ((signals = signals_watch(&error)) < 0 || !relay(&sender, signals, &error))
        report(&sender, &error);
    client_free(sender.client, !sender.count);
    for (size_t i = 0; i < sender.count; i++)
        settle(&sender, parcel_at(&sender, i), NULL);
    message_reader_close(sender.reader);
    if (signals >= 0)
        close(signals);
    return sender.status;
}
