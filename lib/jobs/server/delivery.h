/* Creates and replaces identifiables, each followed by its enclosures. */
#ifndef JOBS_SERVER_DELIVERY_H
#define JOBS_SERVER_DELIVERY_H

#include "jobs/server/cargo.h"

/* For a cargo that is sorted and surveyed. What the server refuses is told, and the rest goes on. */
bool deliver_cargo(struct repository *repository, struct cargo *cargo, struct error *error);

#endif
