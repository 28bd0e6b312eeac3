/* Takes models from a server. It gathers all in a stash, and only then writes. */
#ifndef JOBS_SERVER_PULL_H
#define JOBS_SERVER_PULL_H

#include "flow/options.h"
#include "jobs/server/settings.h"

struct pull_options {
    struct server_settings server;
    struct flow_options flow;
    struct string_list shells;
    struct string_list assets;
    struct string_list submodels;
    bool all;
    bool lists; /* the output is the ids */
    bool force; /* write without what the server refuses */
    uint64_t page_limit;
    uint64_t attachment_limit;
};

bool pull(const struct pull_options *options, struct error *error);

#endif
