/* How a long job tells its caller how far it is. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct progress {
    bool (*show)(struct progress *progress); /* false asks the job to stop */
    uint64_t done;                           /* bytes */
    uint64_t total;
    const char *things; /* if set, these are counted instead of bytes: "submodels" */
};

/* Both take NULL for a job that nobody watches. */
static inline void progress_begin(struct progress *progress, uint64_t total)
{
    if (progress) {
        progress->done = 0;
        progress->total = total;
        progress->things = NULL;
    }
}

static inline bool progress_advance(struct progress *progress, uint64_t bytes, struct error *error)
{
    if (!progress)
        return true;
    progress->done += bytes;
    return progress->show(progress) || error_set(error, STATUS_UNUSABLE, "interrupted");
}

#endif
