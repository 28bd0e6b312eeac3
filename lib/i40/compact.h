/* Checks JSON and puts it on one line, token for token. Parsing and printing it would change numbers and
   escapes, and take ten times as long. */
#ifndef I40_COMPACT_H
#define I40_COMPACT_H

#include "base/buffer.h"

#include <stdbool.h>

enum { COMPACT_MAX_DEPTH = 512 };

struct compaction {
    size_t frame_start;  /* where the value of the root's "frame" member stands in the output */
    size_t frame_length; /* 0 without one */
    const char *fault;   /* after a failure: what is wrong */
    size_t fault_offset; /* and where in the text */
};

/* Appends one JSON value without its white space and byte-order mark, or fails and appends nothing.
   The control characters that JSON allows in a string are escaped, for the sake of terminals. */
bool compact_json(const char *text, size_t length, struct buffer *out, struct compaction *result);

bool is_number_token(const char *text, size_t length);

/* Skips what a string holds of printable ASCII, up to a quote or a backslash. */
static inline const char *end_of_plain_bytes(const char *next, const char *end)
{
    while (next < end && *next >= ' ' && *next < 0x7F && *next != '"' && *next != '\\')
        next++;
    return next;
}

#endif
