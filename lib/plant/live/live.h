/* The current values of a model's linked properties. Nothing here writes to a server. */
#ifndef PLANT_LIVE_LIVE_H
#define PLANT_LIVE_LIVE_H

#include "flow/options.h"
#include "plant/opcua/servers.h"

struct live_options {
    struct flow_options flow;
    const struct opcua_options *opcua;
    int64_t timeout;  /* milliseconds */
    int64_t interval; /* between the starts of two rounds of live_watch */
};

/* Writes the model with the values. Where some are missing it is written all the same, and the error is
   STATUS_INVALID. */
bool live_read(const char *path, const struct live_options *options, struct error *error);
/* Prints a line for each value, and then for each change, until a signal comes or the reader is gone. */
bool live_watch(const char *path, const struct live_options *options, struct error *error);

#endif
