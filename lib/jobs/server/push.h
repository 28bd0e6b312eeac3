/* Brings models to a server. It reads and checks all inputs, compares all with what the server has, and only
   then writes. It keeps no state of its own, so running it again completes an interrupted run. */
#ifndef JOBS_SERVER_PUSH_H
#define JOBS_SERVER_PUSH_H

#include "jobs/server/settings.h"
#include "package/package.h"

struct push_options {
    struct server_settings server;
    const char *files; /* the folder or the package with the attachments; NULL is where each input has them */
    const struct package_limits *limits;
    bool replace;
    bool dry_run;
    bool force;
    /* If set, gets a line for each thing that is written, or would be. */
    void (*print)(const char *line);
};

bool push_files(const char *const *paths, size_t count, const struct push_options *options,
                struct error *error);

#endif
