#include "i40/mqtt/client.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"

#include <errno.h>
#include <inttypes.h>
#include <mqtt_protocol.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIRST_RETRY_MS = 100, LAST_RETRY_MS = 10000, PING_SPACING_MS = 1000, MANY_PACKETS = 3 };

enum phase { WAITING_TO_RETRY, CONNECTING, CONNECTED };

struct client {
    struct client_setup setup;
    char *name; /* the client id */
    bool use_311;
    struct mosquitto *link;
    enum phase phase;
    int64_t due;         /* the next attempt, or the time limit of the one under way */
    int64_t retry_delay; /* doubles with each failure */
    bool has_been_connected;
    bool outage_was_noted;
    bool was_just_lost; /* no attempt has been made since */

    int64_t keepalive;
    int64_t connected_at;
    int64_t last_heard;
    int64_t next_ping;
    unsigned unanswered; /* packets read since the last write; each has queued about one */
    bool reading;
    bool within_packet; /* the last write left a packet half sent */

    struct link_trouble trouble; /* what the callbacks found out */
};

static void on_log(struct mosquitto *link, void *context, int level, const char *text)
{
    struct client *client = context;

    if (level == MOSQ_LOG_ERR)
        link_record_log(link, text, &client->trouble);
}

static void on_connect(struct mosquitto *link, void *context, int reason, int flags,
                       const mosquitto_property *properties)
{
    struct client *client = context;
    uint16_t seconds = 0;

    (void)flags;
    client->trouble.refusal = reason;
    if (reason)
        return;
    /* While this callback is set, libmosquitto formats a line for every packet. */
    mosquitto_log_callback_set(link, NULL);
    mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &seconds, false);
    client->keepalive = seconds ? seconds * INT64_C(1000) : client->setup.settings->keepalive;
    client->connected_at = client->last_heard = steady_clock();
    client->next_ping = client->connected_at + client->keepalive / 2;
    client->phase = CONNECTED;
    if (client->outage_was_noted)
        client->setup.note("connected to %s", client->setup.settings->address);
    client->outage_was_noted = false;
    client->has_been_connected = true;
    client->setup.connected(client->setup.context, link);
}

static void on_disconnect(struct mosquitto *link, void *context, int reason)
{
    struct client *client = context;

    (void)link;
    if (reason >= MQTT_RC_UNSPECIFIED)
        client->trouble.dismissal = reason;
}

static void on_subscribe(struct mosquitto *link, void *context, int message_id, int count, const int *reasons)
{
    const struct client *client = context;

    (void)link, (void)message_id;
    if (client->setup.subscribed)
        client->setup.subscribed(client->setup.context, count, reasons);
}

static void on_message(struct mosquitto *link, void *context, const struct mosquitto_message *message)
{
    struct client *client = context;

    (void)link;
    client->unanswered++;
    if (client->setup.received)
        client->setup.received(client->setup.context, message);
}

static void on_publish(struct mosquitto *link, void *context, int message_id, int reason,
                       const mosquitto_property *properties)
{
    struct client *client = context;

    (void)link, (void)properties;
    client->unanswered++;
    if (client->setup.published)
        client->setup.published(client->setup.context, message_id, reason);
}

struct client *client_new(const struct client_setup *setup)
{
    struct client *client = xmalloc(sizeof *client);

    mosquitto_lib_init();
    /* Every broker must take a client id of up to 23 letters and digits. */
    *client = (struct client){.setup = *setup,
                              .name = setup->session_name ? xstrdup(setup->session_name)
                                                          : xasprintf("i40%016" PRIx64, random_bits()),
                              .use_311 = setup->settings->version == MQTT_311,
                              .retry_delay = FIRST_RETRY_MS};
    return client;
}

void client_free(struct client *client, bool politely)
{
    if (politely && client_link(client))
        link_say_goodbye(client->link);
    mosquitto_destroy(client->link);
    mosquitto_lib_cleanup();
    free(client->name);
    free(client);
}

bool client_leave(struct client *client, const struct last_words *words)
{
    return client_link(client) && !client->within_packet &&
           link_say_last_words(client->link, client->use_311, words);
}

static void record_result(struct client *client, int result)
{
    if (result != MOSQ_ERR_SUCCESS && !client->trouble.result) {
        client->trouble.result = result;
        client->trouble.system_error = errno;
    }
}

static void start_connecting(struct client *client)
{
    client->trouble = (struct link_trouble){0};
    client->phase = CONNECTING;
    client->due = steady_clock() + LINK_CONNECT_LIMIT_MS;
    client->within_packet = false;
    client->link = mosquitto_new(client->name, !client->setup.session_name, client);
    if (!client->link)
        out_of_memory();
    mosquitto_log_callback_set(client->link, on_log);
    mosquitto_connect_v5_callback_set(client->link, on_connect);
    mosquitto_disconnect_callback_set(client->link, on_disconnect);
    mosquitto_subscribe_callback_set(client->link, on_subscribe);
    mosquitto_message_callback_set(client->link, on_message);
    mosquitto_publish_v5_callback_set(client->link, on_publish);
    record_result(client, link_connect(client->link, client->setup.settings, client->use_311,
                                       client->setup.session_name ? client->setup.session_expiry : 0));
}

static bool is_broken(const struct client *client)
{
    return client->link &&
           (client->trouble.result || client->trouble.refusal || mosquitto_socket(client->link) < 0);
}

/* The delay is spread by up to a half, so that the clients of a restarted broker do not come all at once. */
static void plan_retry(struct client *client, bool was_connected)
{
    const int64_t now = steady_clock();

    if (was_connected && now - client->connected_at >= LAST_RETRY_MS)
        client->retry_delay = FIRST_RETRY_MS;
    client->due = now + client->retry_delay - (int64_t)(random_bits() % (uint64_t)(client->retry_delay / 2));
    client->retry_delay = earlier(client->retry_delay * 2, LAST_RETRY_MS);
}

static bool recover(struct client *client, struct error *error)
{
    const struct broker_settings *settings = client->setup.settings;
    const bool was_connected = client->phase == CONNECTED;

    /* To libmosquitto 2.1, the refusal of a broker without MQTT 5 is only a malformed packet. */
    if (!was_connected && !client->use_311 && client->trouble.result == MOSQ_ERR_MALFORMED_PACKET)
        client->trouble.refusal = MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;

    const bool may_pass = link_explain(&client->trouble, settings, was_connected, error);

    mosquitto_destroy(client->link);
    client->link = NULL;
    client->phase = WAITING_TO_RETRY;
    client->was_just_lost = was_connected;
    if (link_refused_version(&client->trouble) && settings->version == MQTT_EITHER && !client->use_311) {
        client->setup.note("%s has no MQTT 5; using 3.1.1, in which a denied message goes unnoticed",
                           settings->address);
        client->use_311 = true;
        client->due = 0;
        return true;
    }
    if (!may_pass)
        return false;
    if (!client->has_been_connected && !settings->wait_for_broker)
        return error_set(error, STATUS_UNUSABLE, "%s; check --broker, or wait for it with --wait-for-broker",
                         error->message);
    if (!client->outage_was_noted)
        client->setup.note("%s; trying again", error->message);
    client->outage_was_noted = true;
    plan_retry(client, was_connected);
    return true;
}

/* libmosquitto's own keepalive would queue its ping behind acknowledgements that we hold back, and would
   miss the answer while we do not read. */
static void keep_alive(struct client *client, int64_t now)
{
    if (!client->reading)
        client->last_heard = now;
    if (now < client->next_ping)
        return;
    /* After we were suspended, the answer may be there and only unread. */
    if (now - client->last_heard > client->keepalive * 3 / 2 && !link_is_ready(client->link, POLLIN)) {
        errno = ETIMEDOUT;
        record_result(client, MOSQ_ERR_ERRNO);
    } else if (client->within_packet || !link_is_ready(client->link, POLLOUT)) {
        client->next_ping = now + PING_SPACING_MS;
    } else {
        record_result(client, link_ping(client->link));
        client->next_ping = now + client->keepalive / 2;
    }
}

bool client_maintain(struct client *client, struct error *error)
{
    const int64_t now = steady_clock();

    if (client->phase == WAITING_TO_RETRY && now >= client->due) {
        if (client->was_just_lost && client->setup.may_reconnect &&
            !client->setup.may_reconnect(client->setup.context, error))
            return false;
        start_connecting(client);
    } else if (client->phase == CONNECTING && now >= client->due) {
        errno = ETIMEDOUT;
        record_result(client, MOSQ_ERR_ERRNO);
    } else if (client_link(client)) {
        keep_alive(client, now);
    }
    return !is_broken(client) || recover(client, error);
}

int64_t client_alarm(const struct client *client)
{
    return is_broken(client) ? 0 : client->phase == CONNECTED ? client->next_ping : client->due;
}

struct pollfd client_poll(struct client *client, bool reading, bool writing)
{
    if (!client->link)
        return (struct pollfd){.fd = -1};
    client->reading = reading || client->phase == CONNECTING;
    writing = (writing || client->phase == CONNECTING) && mosquitto_want_write(client->link);
    /* A hang-up would be reported without end to a caller that does not read; the next ping finds it. */
    return (struct pollfd){.fd = client->reading || writing ? mosquitto_socket(client->link) : -1,
                           .events = (short)((client->reading ? POLLIN : 0) | (writing ? POLLOUT : 0))};
}

bool client_read(struct client *client)
{
    if (!client->link || is_broken(client))
        return false;

    const unsigned unanswered = client->unanswered;
    const bool was_connecting = client->phase == CONNECTING;

    errno = 0;
    record_result(client, mosquitto_loop_read(client->link, 1));

    /* Queueing an answer leaves EAGAIN too: libmosquitto writes to a wake-up socket that nobody reads. */
    const bool drained = errno == EAGAIN && client->unanswered == unanswered;

    if (is_broken(client))
        return false;
    client->last_heard = steady_clock();
    /* A subscription must not wait behind the acknowledgements of what a kept session delivers first. */
    if (was_connecting && client->phase == CONNECTED && client->unanswered == unanswered)
        client_write(client);
    if (drained && !mosquitto_want_write(client->link))
        link_acknowledge_at_once(client->link);
    return !drained && client->phase == CONNECTED;
}

void client_write(struct client *client)
{
    if (!client->link || is_broken(client) || !mosquitto_want_write(client->link))
        return;
    record_result(client, link_write(client->link, client->unanswered >= MANY_PACKETS));
    client->unanswered = 0;
    client->within_packet = mosquitto_want_write(client->link);
}

struct mosquitto *client_link(const struct client *client)
{
    return client->phase == CONNECTED && !is_broken(client) ? client->link : NULL;
}

bool client_has_been_connected(const struct client *client)
{
    return client->has_been_connected;
}
