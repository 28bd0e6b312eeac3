/* Bytes that are written first and read later. Past a few megabytes they move to a nameless file in $TMPDIR.
   A zeroed struct is an empty spool. */
#ifndef BASE_SPOOL_H
#define BASE_SPOOL_H

#include "base/input.h"
#include "base/output.h"

#include <stdint.h>

struct spool {
    struct buffer tail; /* append here, then call spool_settle */
    uint64_t filed;     /* bytes in the file, which come before the tail */
    uint64_t taken;     /* bytes that have been read */
    int descriptor;     /* open when `filed` is not 0 */
    bool has_failed;
    struct output *output; /* if set, it takes the place of the file, and only the tail is left to read */
};

/* A shorter tail stays where it is. */
enum { SPOOL_WRITE_SIZE = 64 * 1024 };

/* After a failure it drops all bytes and leaves the error alone, so only the last result needs a look. */
bool spool_settle(struct spool *spool, struct error *error);

static inline uint64_t spool_size(const struct spool *spool)
{
    return spool->filed + spool->tail.length;
}

/* As input_read. */
ssize_t spool_read(struct spool *spool, void *bytes, size_t size, struct error *error);
/* Exactly these bytes, which the spool must have. */
bool spool_read_at(struct spool *spool, uint64_t offset, void *bytes, size_t size, struct error *error);
/* Appends the rest of the input. */
bool spool_fill(struct spool *spool, struct input *input, struct error *error);
/* Reads it from its start. The spool stays the caller's, and has one reader at a time. */
struct input *spool_input(struct spool *spool, const char *name) NEVER_NULL;
void spool_free(struct spool *spool);

#endif
