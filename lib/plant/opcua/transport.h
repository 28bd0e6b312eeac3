/* The process that speaks OPC UA for us, and the one place where a tool waits: for it, for time, and for
   signals. */
#ifndef PLANT_OPCUA_TRANSPORT_H
#define PLANT_OPCUA_TRANSPORT_H

#include "base/process.h"
#include "i40/writer.h"
#include "plant/opcua/servers.h"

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
    json_int_t protocol; /* the version that the process speaks */
};

/* A signal cuts short none but the one that says so. */
enum transport_verb { TRANSPORT_CALL, TRANSPORT_READ, TRANSPORT_READ_UNTIL_STOPPED, TRANSPORT_WRITE };

bool transport_open(struct transport *transport, const char *command, int64_t timeout, struct error *error);
/* Starts the process, unless it runs. Calls do that by themselves, and see it through, since a Free may
   depend on it. With `may_stop`, a signal ends the wait. */
bool transport_start(struct transport *transport, bool may_stop, struct error *error);
/* Waits until the output is written and the process has ended. */
void transport_close(struct transport *transport);

/* What every request to this server starts with. */
json_t *transport_request(const struct opcua_server *server) NEVER_NULL;
/* Gives the request its id and its timeout, and returns the answer's "output", "values" or "status". After a
   failure, `sent` tells whether the PLC may have acted. */
json_t *transport_ask(struct transport *transport, enum transport_verb verb, json_t *request, bool *sent,
                      struct error *error);
/* Returns early, and false, when we have to stop. */
bool transport_pause(struct transport *transport, int64_t milliseconds);

#endif
