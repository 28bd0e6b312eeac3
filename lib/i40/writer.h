/* Lines on their way to standard output, written without ever blocking a poll loop.
   A zeroed struct is an empty writer. */
#ifndef I40_WRITER_H
#define I40_WRITER_H

#include "base/buffer.h"
#include "base/error.h"

#include <poll.h>

struct line_writer {
    struct buffer pending; /* callers append whole lines; it is empty once all is written */
    size_t written;        /* of its bytes */
    bool reader_is_gone;
};

/* What to poll for: room where something is pending, and always the end of the reader. */
struct pollfd line_writer_poll(const struct line_writer *writer);
/* Writes as much as the reader has room for. `events` are those that poll returned, or 0.
   Once the reader is gone, it writes nothing more, which is no error.
   A file that takes no more is left with whole lines. */
bool line_writer_flush(struct line_writer *writer, short events, struct error *error);
/* Gives up what is pending. */
void line_writer_clear(struct line_writer *writer);

#endif
