#include "i40/reader.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "i40/compact.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 65536 };

enum place {
    BETWEEN_MESSAGES,
    IN_MESSAGE,
    IN_STRING,
    IN_ESCAPE,
    IN_BAD_LINE,    /* up to the next line break */
    IN_BAD_MESSAGE, /* up to the next `{` in the first column */
};

struct message_reader {
    char *name;
    int descriptor;
    struct input *file;    /* for a regular file, which never blocks and so can be decoded */
    struct input *decoded; /* the same as UTF-8 */
    size_t limit;
    bool ended;
    bool saw_sign_of_stopping;

    struct buffer bytes;
    size_t start;   /* of the message in progress, within bytes */
    size_t scanned; /* how far `place` and `line` have got */
    enum place place;
    size_t depth;
    size_t line;
    size_t start_line;
    bool in_first_column;
    bool complained; /* since the last message, so that a run of bad lines is one problem */

    struct buffer result; /* what the caller sees */
};

struct message_reader *message_reader_open(const char *path, size_t limit, struct error *error)
{
    const bool standard = text_equals(path, "-");
    struct message_reader *reader = xmalloc(sizeof *reader);
    struct stat status;

    *reader = (struct message_reader){.name = xstrdup(standard ? "standard input" : path),
                                      .descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                                             : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK),
                                      .limit = limit,
                                      .line = 1,
                                      .in_first_column = true};
    if (reader->descriptor < 0 || fstat(reader->descriptor, &status) != 0)
        error_from_errno(error, "cannot open %s", *path ? reader->name : "a file with an empty name");
    else if (!S_ISREG(status.st_mode) || ((reader->file = input_open(path, error)) &&
                                          (reader->decoded = input_as_utf8(reader->file, error))))
        return reader;
    message_reader_close(reader);
    return NULL;
}

void message_reader_close(struct message_reader *reader)
{
    if (!reader)
        return;
    input_close(reader->decoded);
    input_close(reader->file);
    if (reader->descriptor >= 0)
        close(reader->descriptor);
    buffer_free(&reader->bytes);
    buffer_free(&reader->result);
    free(reader->name);
    free(reader);
}

const char *message_reader_name(const struct message_reader *reader)
{
    return reader->name;
}

int message_reader_descriptor(const struct message_reader *reader)
{
    return reader->descriptor;
}

static bool is_in_message(const struct message_reader *reader)
{
    return reader->place == IN_MESSAGE || reader->place == IN_STRING || reader->place == IN_ESCAPE;
}

bool message_reader_is_done(const struct message_reader *reader)
{
    return reader->ended && reader->scanned == reader->bytes.length && !is_in_message(reader);
}

bool message_reader_is_idle(const struct message_reader *reader)
{
    return reader->scanned == reader->bytes.length && !is_in_message(reader) &&
           poll(&(struct pollfd){.fd = reader->descriptor, .events = POLLIN}, 1, 0) == 0;
}

bool message_reader_saw_sign_of_stopping(const struct message_reader *reader)
{
    return reader->saw_sign_of_stopping;
}

/* The number of standard input stays taken, so that no other file gets it. */
void message_reader_hang_up(struct message_reader *reader)
{
    close(reader->descriptor);
    reader->descriptor = open("/dev/null", O_RDONLY | O_CLOEXEC);
    dup2(reader->descriptor, STDIN_FILENO);
}

bool message_reader_fill(struct message_reader *reader, struct error *error)
{
    const size_t used = is_in_message(reader) ? reader->start : reader->scanned;

    buffer_drop_front(&reader->bytes, used);
    reader->scanned -= used;
    reader->start = 0;

    char *room = buffer_reserve(&reader->bytes, READ_SIZE);
    const ssize_t count = reader->decoded ? input_read(reader->decoded, room, READ_SIZE, error)
                                          : read(reader->descriptor, room, READ_SIZE);

    if (count < 0 && !reader->decoded && (errno == EAGAIN || errno == EINTR))
        return true;
    reader->ended = count <= 0;
    if (count < 0)
        return !reader->decoded && error_from_errno(error, "cannot read %s", reader->name);
    buffer_set_length(&reader->bytes, reader->bytes.length + (size_t)count);
    return true;
}

static bool PRINTF_LIKE(3, 4)
    report(struct message_reader *reader, struct message_text *message, const char *format, ...)
{
    va_list arguments;

    buffer_clear(&reader->result);
    buffer_printf(&reader->result, "%s:", reader->name);
    va_start(arguments, format);
    buffer_vprintf(&reader->result, format, arguments);
    va_end(arguments);
    *message = (struct message_text){.problem = reader->result.data};
    reader->complained = true;
    return true;
}

static bool report_too_long(struct message_reader *reader, struct message_text *message)
{
    return report(reader, message, "%zu: skipped a message of more than %zu bytes; --max-size sets the limit",
                  reader->start_line, reader->limit);
}

/* Hands out the text from `start` to `end`, or says what is wrong with it. */
static bool deliver(struct message_reader *reader, size_t end, enum place next, struct message_text *message)
{
    const char *text = reader->bytes.data + reader->start;
    struct compaction compaction;
    size_t line = reader->start_line;
    size_t column = 1;

    reader->place = next;
    if (end - reader->start > reader->limit)
        return report_too_long(reader, message);
    buffer_clear(&reader->result);
    if (compact_json(text, end - reader->start, &reader->result, &compaction)) {
        *message = (struct message_text){
            .text = reader->result.data,
            .length = reader->result.length,
            .frame = compaction.frame_length ? reader->result.data + compaction.frame_start : NULL,
            .frame_length = compaction.frame_length,
            .line = line};
        return true;
    }
    while (reader->start + compaction.fault_offset == end && is_space(text[compaction.fault_offset - 1])) {
        compaction.fault_offset--;
        end--;
    }
    for (size_t i = 0; i < compaction.fault_offset; i++) {
        line += text[i] == '\n';
        column = text[i] == '\n' ? 1 : column + !utf8_is_continuation(text[i]);
    }
    return report(reader, message, "%zu:%zu: skipped a message: %s", line, column, compaction.fault);
}

static bool is_part_of_utf8_mark(char byte)
{
    return byte == '\xEF' || byte == '\xBB' || byte == '\xBF';
}

/* Where a stray brace closed the message early, its first half must not pass for the whole. */
static bool close_message(struct message_reader *reader, struct message_text *message)
{
    const char *rest = reader->bytes.data + reader->scanned;
    const size_t blanks = strspn(rest, " \t\r");
    const bool continues = rest[blanks] && strchr(",:\"]}", rest[blanks]);

    return continues ? deliver(reader, reader->scanned + blanks + 1, IN_BAD_LINE, message)
                     : deliver(reader, reader->scanned, BETWEEN_MESSAGES, message);
}

static void open_message(struct message_reader *reader)
{
    reader->place = IN_MESSAGE;
    reader->depth = 1;
    reader->start = reader->scanned - 1;
    reader->start_line = reader->line;
    reader->complained = false;
}

static bool step_between(struct message_reader *reader, char byte, struct message_text *message)
{
    reader->saw_sign_of_stopping |= byte == SIGN_OF_STOPPING;
    if (byte == '{')
        open_message(reader);
    if (byte == '{' || is_space(byte) || is_part_of_utf8_mark(byte))
        return false;
    reader->place = IN_BAD_LINE;
    if (reader->complained)
        return false;
    if (reader->line == 1 && (byte == '\xFF' || byte == '\xFE'))
        return report(reader, message, "1: a pipe must carry UTF-8, not UTF-16; convert it with iconv");
    return report(reader, message, "%zu: skipped text that is no message: expected '{'%s", reader->line,
                  byte == '[' ? " (jq -c '.[]' takes an array apart)" : "");
}

/* Takes one byte, and returns true where that completes a message or a problem. */
static bool step(struct message_reader *reader, char byte, struct message_text *message)
{
    switch (reader->place) {
    case BETWEEN_MESSAGES:
        return step_between(reader, byte, message);
    case IN_MESSAGE:
        if (byte == '"')
            reader->place = IN_STRING;
        reader->depth += byte == '{';
        return byte == '}' && --reader->depth == 0 && close_message(reader, message);
    case IN_STRING:
    case IN_ESCAPE:
        if (byte == '\n')
            return deliver(reader, reader->scanned, IN_BAD_MESSAGE, message);
        reader->place = reader->place == IN_ESCAPE ? IN_STRING
                        : byte == '\\'             ? IN_ESCAPE
                        : byte == '"'              ? IN_MESSAGE
                                                   : IN_STRING;
        return false;
    case IN_BAD_LINE:
        if (byte == '\n')
            reader->place = BETWEEN_MESSAGES;
        return false;
    case IN_BAD_MESSAGE:
        break;
    }
    return false;
}

bool message_reader_next(struct message_reader *reader, struct message_text *message)
{
    while (reader->scanned < reader->bytes.length) {
        if (reader->place == IN_STRING)
            reader->scanned += strcspn(reader->bytes.data + reader->scanned, "\"\\\n");
        if (reader->scanned == reader->bytes.length)
            break;

        const char byte = reader->bytes.data[reader->scanned];

        if (byte == '{' && reader->in_first_column) {
            if (is_in_message(reader))
                return deliver(reader, reader->scanned, BETWEEN_MESSAGES, message);
            reader->place = BETWEEN_MESSAGES;
        }
        reader->scanned++;
        reader->in_first_column = byte == '\n' || (reader->in_first_column && is_part_of_utf8_mark(byte));
        reader->line += byte == '\n';
        if (step(reader, byte, message))
            return true;
    }
    if (is_in_message(reader) && (reader->ended || reader->scanned - reader->start > reader->limit))
        return deliver(reader, reader->scanned, IN_BAD_MESSAGE, message);
    return false;
}
