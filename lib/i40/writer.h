/* Lines on their way to standard output, written without ever blocking a poll loop.
   A zeroed struct is an empty writer. */
#ifndef I40_WRITER_H
#define I40_WRITER_H

#include "base/buffer.h"
#include "base/error.h"

#include <poll.h>
#include <stdint.h>

struct line_writer {
    struct buffer pending; /* callers append whole lines; it is empty once all is written */
    size_t written;        /* of its bytes */
    uint64_t total;        /* all bytes ever written */
    bool reader_is_gone;
    bool within_line;

    /* With this set, a long line goes into a pipe in one piece, so that not even a kill tears it. Only one
       that no pipe can hold goes in pieces. */
    bool keeps_lines_whole;
    bool awaits_room;          /* for such a line; no event tells of that, so the caller must try again */
    bool may_follow_torn_line; /* then a first line that goes in pieces gets a line break before it */
};

bool output_is_pipe(void);
/* The bytes that have been appended so far, and those of them that the reader has taken. */
uint64_t line_writer_appended(const struct line_writer *writer);
uint64_t line_writer_taken(const struct line_writer *writer);

/* What to poll for: room where something is pending, and always the end of the reader. */
struct pollfd line_writer_poll(const struct line_writer *writer);
/* Writes as much as the reader has room for. `events` are those that poll returned, or 0.
   Once the reader is gone, it writes nothing more, which is no error.
   A file that takes no more is left with whole lines. */
bool line_writer_flush(struct line_writer *writer, short events, struct error *error);
/* Gives up what is pending. Half a line in a pipe gets its line break, for the sake of the next writer. */
void line_writer_clear(struct line_writer *writer);

#endif
