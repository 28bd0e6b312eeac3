/* Calls to the devices of a plant in the name of one requester, and the reservations that it holds. */
#ifndef PLANT_PLC_CALLER_H
#define PLANT_PLC_CALLER_H

#include "base/notes.h"
#include "plant/opcua/transport.h"
#include "plant/plc/plant.h"

struct caller {
    const struct plant *plant;
    struct transport *transport;
    const char *id;        /* the "SR ID" */
    bool logs_calls;       /* on standard output */
    int64_t poll_interval; /* milliseconds between two calls that wait for the same thing */
    note_function note;
};

/* A zeroed struct holds nothing. */
struct reservation {
    const struct device *device; /* NULL once it is certain that we do not hold it */
    int64_t since;               /* by steady_clock, from before the PLC was asked */
    int64_t granted;             /* from after that */
};

/* `arguments` ends in NULL, and may be NULL. After a failure, `sent` tells whether the method may have run;
   it may be NULL too. */
bool caller_call(const struct caller *caller, const struct device *device, enum plc_method method,
                 const char *const *arguments, struct reply *reply, bool *sent, struct error *error);

/* A busy device is no failure, and leaves the reservation empty. After a failure it may be held, and must be
 * freed. */
bool caller_reserve(const struct caller *caller, const struct device *device, struct reservation *reservation,
                    struct error *error);
/* Tries until the PLC answers, or has freed the device by itself. After a signal it tries once more. */
void caller_free(const struct caller *caller, struct reservation *reservation);
/* Whether more than half of its time is left. */
bool reservation_is_fresh(const struct caller *caller, const struct reservation *reservation);

/* Calls Transport, Give or Change until it is done. A call whose reply is lost is never repeated. */
bool caller_act(const struct caller *caller, const struct reservation *reservation, enum plc_method action,
                const char *const *arguments, struct error *error);

#endif
