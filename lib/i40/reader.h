/* Messages from a pipe or a file, for a poll loop: one per line or pretty-printed. A `{` in the first
   column always starts a new one, so a broken message costs only itself. */
#ifndef I40_READER_H
#define I40_READER_H

#include "base/error.h"

#include <stddef.h>

enum { DEFAULT_MESSAGE_LIMIT = 1024 * 1024 };

/* Between messages it says that the writer has been told to stop, but has more to write before it ends. */
enum { SIGN_OF_STOPPING = '\t' };

#define TERMINAL_INPUT_NOTE "reading messages from the terminal; pipe them in, or see --help"

/* Valid until the next call to the reader. */
struct message_text {
    const char *problem; /* NULL, or where and why something had to be skipped; then the rest is unset */
    const char *text;    /* a JSON object on one line */
    size_t length;
    const char *frame; /* the value of its "frame" member, within the text; or NULL */
    size_t frame_length;
    size_t line; /* where it began */
};

struct message_reader;

/* "-" is standard input. Longer messages than `limit` are skipped without being held. */
struct message_reader *message_reader_open(const char *path, size_t limit, struct error *error);
void message_reader_close(struct message_reader *reader);

const char *message_reader_name(const struct message_reader *reader);
int message_reader_descriptor(const struct message_reader *reader);
/* Reads once. Call it when the descriptor is ready, and message_reader_next has nothing more. */
bool message_reader_fill(struct message_reader *reader, struct error *error);
bool message_reader_next(struct message_reader *reader, struct message_text *message);
/* The input has ended, and all of it has been handed out. */
bool message_reader_is_done(const struct message_reader *reader);
/* Nothing waits to be read, and no message has come in part. */
bool message_reader_is_idle(const struct message_reader *reader);
bool message_reader_saw_sign_of_stopping(const struct message_reader *reader);
/* Closes standard input, so that its writer stops. The messages that have been read can still be had. */
void message_reader_hang_up(struct message_reader *reader);

#endif
