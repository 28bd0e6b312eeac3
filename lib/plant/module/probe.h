/* Holds every item of a manifest against the module's server. Nothing here writes to it. */
#ifndef PLANT_MODULE_PROBE_H
#define PLANT_MODULE_PROBE_H

#include "plant/module/catalogue.h"
#include "plant/module/session.h"

struct probe_tally {
    size_t items, errors, warnings;
};

/* Prints a line for each finding. Fails only where a server cannot be read. */
bool probe_module(struct session *session, struct catalogue *catalogue, bool as_json,
                  struct probe_tally *tally, struct error *error);

#endif
