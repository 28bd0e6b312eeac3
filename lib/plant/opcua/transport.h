/* The process that speaks OPC UA for us, and the one place where i40-plc waits: for it, for time, and for
   signals. */
#ifndef PLANT_OPCUA_TRANSPORT_H
#define PLANT_OPCUA_TRANSPORT_H

#include "base/process.h"
#include "i40/writer.h"

#include <jansson.h>

struct transport {
    const char *command; /* NULL for the one that comes with the tool */
    int64_t timeout;     /* milliseconds for connecting, and as many for a call */
    int signals;

    struct line_writer output; /* our standard output, which must never keep us from freeing a device */
    const char *interruption;  /* NULL, or why we have to stop */
    struct error output_error; /* its status is STATUS_OK while the output works */

    struct process *process; /* started when it is needed, and again when it has ended */
    struct buffer unsent;
    json_int_t last_id;
};

bool transport_open(struct transport *transport, const char *command, int64_t timeout, struct error *error);
/* Starts the process, unless it runs. Calls do that by themselves, and see it through, since a Free may
   depend on it. With `may_stop`, a signal ends the wait. */
bool transport_start(struct transport *transport, bool may_stop, struct error *error);
/* Waits until the output is written and the process has ended. */
void transport_close(struct transport *transport);

/* Gives the request its id and its timeout, and returns the string that the method returned. After a failure,
   `sent` tells whether the PLC may have run the method. A signal does not cut this short. */
json_t *transport_call(struct transport *transport, json_t *request, bool *sent, struct error *error);
/* Returns early, and false, when we have to stop. */
bool transport_pause(struct transport *transport, int64_t milliseconds);

#endif
