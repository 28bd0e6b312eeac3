#include "i40/writer.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

struct pollfd line_writer_poll(const struct line_writer *writer)
{
    return (struct pollfd){.fd = writer->reader_is_gone ? -1 : STDOUT_FILENO,
                           .events = writer->pending.length ? POLLOUT : 0};
}

/* A pipe that polls as writable takes PIPE_BUF bytes at once and in one piece. So the descriptor, which
   others may share, can stay blocking, and short lines are not torn by another writer or by a kill. */
static size_t piece_length(const char *text, size_t length)
{
    if (length <= PIPE_BUF)
        return length;

    const char *last_break = memrchr(text, '\n', PIPE_BUF);

    return last_break ? (size_t)(last_break - text) + 1 : PIPE_BUF;
}

static bool has_room(void)
{
    return poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, 0) > 0;
}

/* A later run may append to the file, and its first line would be lost behind half of ours. */
static bool take_back_torn_line(const struct line_writer *writer)
{
    const char *text = writer->pending.data;
    const char *last_break = memrchr(text, '\n', writer->written);
    const off_t torn = text + writer->written - (last_break ? last_break + 1 : text);
    const off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR);
    struct stat file;

    return torn && fstat(STDOUT_FILENO, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == end &&
           ftruncate(STDOUT_FILENO, end - torn) == 0 && lseek(STDOUT_FILENO, 0, SEEK_END) >= 0;
}

bool line_writer_flush(struct line_writer *writer, short events, struct error *error)
{
    struct buffer *pending = &writer->pending;
    /* What has a position is a file, and no reader holds it up. */
    const bool is_file = pending->length > PIPE_BUF && lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0;

    writer->reader_is_gone |= (events & (POLLERR | POLLHUP)) != 0;
    while (!writer->reader_is_gone && writer->written < pending->length && has_room()) {
        const char *text = pending->data + writer->written;
        const size_t left = pending->length - writer->written;
        const ssize_t count = write(STDOUT_FILENO, text, is_file ? left : piece_length(text, left));

        if (count >= 0) {
            writer->written += (size_t)count;
        } else if (errno == EPIPE || errno == ECONNRESET) {
            writer->reader_is_gone = true;
        } else if (errno != EINTR && errno != EAGAIN) {
            error_from_errno(error, "cannot write standard output");
            take_back_torn_line(writer);
            return false;
        }
    }
    /* Moving the rest up after each piece would take quadratic time. */
    if (writer->written >= pending->length - writer->written) {
        buffer_drop_front(pending, writer->written);
        writer->written = 0;
    }
    return true;
}

void line_writer_clear(struct line_writer *writer)
{
    buffer_clear(&writer->pending);
    writer->written = 0;
}
