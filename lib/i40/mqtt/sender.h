/* Publishes messages from files or a pipe, each on the topic of its receiver. */
#ifndef I40_MQTT_SENDER_H
#define I40_MQTT_SENDER_H

#include "base/notes.h"
#include "i40/mqtt/settings.h"

struct send_options {
    const char *const *paths; /* at least one; "-" is standard input */
    size_t path_count;
    const char *topic;     /* for every message, or NULL */
    const char *broadcast; /* for those without a receiver */
    int64_t patience;      /* how long the broker may stay silent once the input has ended */
    int64_t grace;         /* how long the input is still read after SIGTERM or SIGINT */
    bool waits_for_writer; /* and beyond that, where its writer has given the sign that it is stopping */
    note_function note;
};

/* A message that cannot be sent is noted, and the others go on. STATUS_OK means that the broker has
   acknowledged every one. */
enum status send_messages(const struct broker_settings *settings, const struct send_options *options);

#endif
