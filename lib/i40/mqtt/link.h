/* One attempt to talk to the broker: how libmosquitto is set up, what is done past it on its socket,
   and what its failures mean. The int results are MOSQ_ERR_ codes. */
#ifndef I40_MQTT_LINK_H
#define I40_MQTT_LINK_H

#include "base/list.h"
#include "i40/mqtt/settings.h"

#include <mosquitto.h>

enum { LINK_CONNECT_LIMIT_MS = 5000 };

struct link_trouble {
    int result;       /* of the first call that failed */
    int system_error; /* errno after that call */
    int refusal;      /* the reason in a CONNACK */
    int dismissal;    /* the reason in the broker's DISCONNECT */
    char tls[200];    /* the cause of a TLS failure */
    bool tls_may_pass;
};

/* What a client says last, in place of all that is queued. */
struct last_words {
    const uint16_t *acknowledged; /* the ids of messages at QoS 1 */
    size_t acknowledged_count;
    const struct string_list *unsubscribed;
};

/* Opens the socket, within the time limit, and queues the CONNECT. An expiry of 0 keeps no session. */
int link_connect(struct mosquitto *link, const struct broker_settings *settings, bool use_311,
                 int64_t session_expiry);
/* With `many` packets queued, it spends two system calls on sending them in few segments. */
int link_write(struct mosquitto *link, bool many);
/* Sends a PINGREQ ahead of what is queued. No packet may be half sent. */
int link_ping(struct mosquitto *link);
bool link_is_ready(struct mosquitto *link, short events);
/* Spares a broker that uses Nagle's algorithm the 40 ms of waiting for our TCP acknowledgement. */
void link_acknowledge_at_once(struct mosquitto *link);
/* Sends what is queued, and a DISCONNECT. */
void link_say_goodbye(struct mosquitto *link);
/* The same with other words, since libmosquitto's queue can only be sent whole. No packet may be half sent.
   Returns whether all were sent. */
bool link_say_last_words(struct mosquitto *link, bool use_311, const struct last_words *words);

/* For the log callback, which alone learns why TLS failed. */
void link_record_log(struct mosquitto *link, const char *text, struct link_trouble *trouble);
bool link_refused_version(const struct link_trouble *trouble);
/* Sets the error, and returns whether another attempt might succeed. */
bool link_explain(const struct link_trouble *trouble, const struct broker_settings *settings,
                  bool was_connected, struct error *error);

#endif
