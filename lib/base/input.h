/* Bytes to read, from a file, a pipe, memory or a part of a package. */
#ifndef BASE_INPUT_H
#define BASE_INPUT_H

#include "base/buffer.h"
#include "base/error.h"

#include <sys/types.h>

struct input_operations {
    /* Returns the bytes read, 0 at the end, or -1 with the error set. */
    ssize_t (*read)(void *state, void *bytes, size_t size, struct error *error);
    void (*close)(void *state); /* may be NULL */
};

struct input;

/* "-" is standard input. */
struct input *input_open(const char *path, struct error *error);
/* The bytes must outlive the input. */
struct input *input_from_memory(const char *name, const void *bytes, size_t length) NEVER_NULL;
struct input *input_new(const char *name, const struct input_operations *operations, void *state) NEVER_NULL;
void input_close(struct input *input);

/* The name for messages: the path as given. */
const char *input_name(const struct input *input);
/* The descriptor where this is a regular file that starts at offset 0, for use with pread; otherwise -1. */
int input_seekable_descriptor(const struct input *input);

/* Returns the bytes read, which on a pipe may be fewer than wanted; 0 at the end; -1 on failure. */
ssize_t input_read(struct input *input, void *bytes, size_t size, struct error *error);
/* Shows the next bytes without taking them: at least `wanted`, unless the input ends first. */
const char *input_peek(struct input *input, size_t wanted, size_t *length, struct error *error);
/* Appends the rest. More than `limit` bytes are an error. */
bool input_read_all(struct input *input, size_t limit, struct buffer *out, struct error *error);

#endif
