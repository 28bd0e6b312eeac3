#include "i40/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_PIPE_BYTES = 65536 };

bool output_is_pipe(void)
{
    return fcntl(STDOUT_FILENO, F_GETPIPE_SZ) > 0;
}

static size_t unread_bytes(void)
{
    int count = 0;

    return output_is_pipe() && ioctl(STDOUT_FILENO, FIONREAD, &count) == 0 ? (size_t)count : 0;
}

uint64_t line_writer_appended(const struct line_writer *writer)
{
    return writer->total + writer->pending.length - writer->written;
}

uint64_t line_writer_taken(const struct line_writer *writer)
{
    const size_t unread = unread_bytes();

    return writer->total > unread ? writer->total - unread : 0;
}

struct pollfd line_writer_poll(const struct line_writer *writer)
{
    return (struct pollfd){.fd = writer->reader_is_gone ? -1 : STDOUT_FILENO,
                           .events = writer->pending.length && !writer->awaits_room ? POLLOUT : 0};
}

/* A pipe holds pages, of which any two neighbours are more than half full, but for those at its ends.
   It is enlarged for a long line, not for a reader that is behind. */
static bool make_room(size_t length, size_t unread)
{
    const int capacity = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
    const size_t needed = length + (unread ? 2 * (unread + (size_t)getpagesize()) : 0);

    return capacity > 0 &&
           (needed <= (size_t)capacity || (unread < USUAL_PIPE_BYTES && needed <= INT_MAX &&
                                           fcntl(STDOUT_FILENO, F_SETPIPE_SZ, (int)needed) > 0));
}

/* 0 where the line has to wait. */
static size_t first_piece_of_long_line(struct line_writer *writer, const char *text, size_t length)
{
    const char *line_break = memchr(text, '\n', length);
    const size_t line_length = line_break ? (size_t)(line_break - text) + 1 : length;
    const size_t unread = unread_bytes();

    if (make_room(line_length, unread))
        return line_length;
    if (unread)
        return 0;
    /* A reader finds the next message by a brace in the first column, so a blank goes before the break. */
    if (*text == ' ')
        return 1;
    if (writer->may_follow_torn_line)
        writer->may_follow_torn_line = write(STDOUT_FILENO, "\n", 1) != 1;
    return PIPE_BUF;
}

/* A pipe that polls as writable takes PIPE_BUF bytes at once and in one piece. So the descriptor, which
   others may share, can stay blocking, and short lines are not torn by another writer or by a kill. */
static size_t piece_length(struct line_writer *writer, const char *text, size_t length)
{
    if (length <= PIPE_BUF)
        return length;

    const char *last_break = memrchr(text, '\n', PIPE_BUF);

    if (last_break)
        return (size_t)(last_break - text) + 1;
    return writer->keeps_lines_whole && !writer->within_line ? first_piece_of_long_line(writer, text, length)
                                                             : PIPE_BUF;
}

static void count_as_written(struct line_writer *writer, const char *text, size_t count)
{
    writer->written += count;
    writer->total += count;
    /* A single blank is a sign to the reader, and starts no line. */
    if (count > 1 || *text == '\n')
        writer->within_line = text[count - 1] != '\n';
    writer->may_follow_torn_line &= count == 1;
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
    writer->awaits_room = false;
    while (!writer->reader_is_gone && writer->written < pending->length && has_room()) {
        const char *text = pending->data + writer->written;
        const size_t left = pending->length - writer->written;
        const size_t piece = is_file ? left : piece_length(writer, text, left);

        writer->awaits_room = !piece;
        if (!piece)
            break;

        const ssize_t count = write(STDOUT_FILENO, text, piece);

        if (count > 0) {
            count_as_written(writer, text, (size_t)count);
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
    const int capacity = writer->within_line ? fcntl(STDOUT_FILENO, F_GETPIPE_SZ) : 0;

    if (capacity > 0 && (has_room() || fcntl(STDOUT_FILENO, F_SETPIPE_SZ, capacity + 1) > 0))
        writer->within_line = write(STDOUT_FILENO, "\n", 1) != 1;
    buffer_clear(&writer->pending);
    writer->written = 0;
}
