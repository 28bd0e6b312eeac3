/* A connection to the broker that comes back when it is lost, for a poll loop.

   libmosquitto runs here in the mode where it only queues packets, so nothing is sent, and so nothing is
   acknowledged, before client_write. Each attempt gets a new libmosquitto object: whatever the old one
   still held is dropped, and the `connected` callback subscribes or publishes again.
   The keepalive is ours, since the library's would wait behind the acknowledgements that are held back. All
   this rests on how libmosquitto works inside, which tests/i40/traps.bats and sessions.bats watch. */
#ifndef I40_MQTT_CLIENT_H
#define I40_MQTT_CLIENT_H

#include "base/notes.h"
#include "i40/mqtt/link.h"

#include <mosquitto.h>
#include <poll.h>

/* The callbacks that a user does not need may be NULL. */
struct client_setup {
    const struct broker_settings *settings;
    note_function note;
    const char *session_name; /* the client id of a session to keep; NULL for a clean one */
    int64_t session_expiry;
    void *context;
    void (*connected)(void *context, struct mosquitto *link);
    void (*subscribed)(void *context, int count, const int *reasons);
    void (*received)(void *context, const struct mosquitto_message *message);
    void (*published)(void *context, int message_id, int reason);
    /* Asked once after each lost connection, when it is time to connect again. */
    bool (*may_reconnect)(void *context, struct error *error);
};

struct client;

struct client *client_new(const struct client_setup *setup) NEVER_NULL;
/* With `politely`, what is queued is still sent, and then a DISCONNECT. */
void client_free(struct client *client, bool politely);
/* Ends the connection with these words, and returns whether they were sent. Only client_free may follow. */
bool client_leave(struct client *client, const struct last_words *words);

/* Connects, reconnects and keeps alive, each when it is due. It fails where trying again is of no use,
   as after a refused login; so call it after reading and writing too. */
bool client_maintain(struct client *client, struct error *error);
/* When client_maintain is due next, by steady_clock. */
int64_t client_alarm(const struct client *client);

/* A caller that holds back reading or writing says so here, and the connection is kept alive meanwhile. */
struct pollfd client_poll(struct client *client, bool reading, bool writing);
/* Reads a packet, and returns whether more may be waiting. */
bool client_read(struct client *client);
void client_write(struct client *client);

/* NULL unless the broker has accepted the connection. */
struct mosquitto *client_link(const struct client *client);
bool client_has_been_connected(const struct client *client);

#endif
