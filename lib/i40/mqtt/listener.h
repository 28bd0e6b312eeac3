/* Copies messages from the broker to standard output, one per line. */
#ifndef I40_MQTT_LISTENER_H
#define I40_MQTT_LISTENER_H

#include "base/notes.h"
#include "i40/mqtt/settings.h"

struct listen_options {
    struct string_list topics; /* in place of the broadcast topics */
    const char *share;         /* the group that shares those, or NULL */
    bool session;
    int64_t session_expiry;
    bool retained;   /* pass on what the broker kept from before the subscription */
    uint64_t count;  /* UINT64_MAX for no end */
    int64_t timeout; /* or NEVER */
    note_function note;
};

/* Runs until the count, the timeout, SIGTERM or SIGINT, or until the reader is gone. */
bool listen_for_messages(const struct broker_settings *settings, const struct listen_options *options,
                         struct error *error);

#endif
