/* Reads and checks the inputs of a push, and stashes all that is to be sent. */
#ifndef JOBS_SERVER_LOADING_H
#define JOBS_SERVER_LOADING_H

#include "jobs/server/cargo.h"
#include "jobs/server/push.h"

bool cargo_load(struct cargo *cargo, struct repository *repository, const char *const *paths, size_t count,
                const struct push_options *options, struct error *error);

#endif
