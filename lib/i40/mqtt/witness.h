/* Finds out whether another process uses our session. mosquitto 2.0.11 and every MQTT 3.1.1 broker just hang
   up on the earlier of the two, which looks like a fault of the network. But such a fault would also hit
   the witness: a second, idle connection that is kept for a while after each loss.
   A struct that is zeroed but for its settings is at rest. */
#ifndef I40_MQTT_WITNESS_H
#define I40_MQTT_WITNESS_H

#include "i40/mqtt/client.h"

struct witness {
    const struct broker_settings *settings;
    struct client *client; /* NULL at rest */
    int64_t end;
    unsigned evictions; /* losses that its present connection did not share */
};

/* The session's connection is back after a loss. */
void witness_call(struct witness *witness);
/* Call it once for each loss, late enough for the witness to have noticed its own. */
bool witness_blames_rival(struct witness *witness);
void witness_dismiss(struct witness *witness);

/* For each turn of a poll loop: what to wait for, and until when at the latest; then what has come. */
struct pollfd witness_poll(struct witness *witness, int64_t *alarm);
void witness_take_events(struct witness *witness, short events);

#endif
