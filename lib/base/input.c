#include "base/input.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_SIZE = 64 * 1024 };

struct input {
    char *name;
    const struct input_operations *operations;
    void *state;
    int seekable_descriptor;
    struct buffer peeked; /* read already, and not yet taken */
};

struct input *input_new(const char *name, const struct input_operations *operations, void *state)
{
    struct input *input = xmalloc(sizeof *input);

    *input = (struct input){xstrdup(name), operations, state, -1, {0}};
    return input;
}

struct file_state {
    int descriptor;
    const char *name;
};

static ssize_t read_file(void *state, void *bytes, size_t size, struct error *error)
{
    const struct file_state *file = state;
    ssize_t count;

    do
        count = read(file->descriptor, bytes, size);
    while (count < 0 && errno == EINTR);
    if (count < 0)
        error_from_errno(error, "cannot read %s", file->name);
    return count;
}

static void close_file(void *state)
{
    const struct file_state *file = state;

    if (file->descriptor != STDIN_FILENO)
        close(file->descriptor);
    free(state);
}

struct input *input_open(const char *path, struct error *error)
{
    static const struct input_operations operations = {read_file, close_file};
    const int descriptor = text_equals(path, "-") ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;

    if (descriptor < 0 && (!strncasecmp(path, "http://", 7) || !strncasecmp(path, "https://", 8))) {
        const char *login_end = strrchr(path, '@');

        error_set(error, STATUS_UNUSABLE,
                  "cannot open %s%s: this is a URL, not a file; aas-pull takes models from an AAS server",
                  login_end ? "..." : "", login_end ? login_end : path);
        return NULL;
    }
    if (descriptor < 0) {
        error_from_errno(error, "cannot open %s", *path ? path : "a file with an empty name");
        return NULL;
    }

    struct file_state *file = xmalloc(sizeof *file);
    struct input *input = input_new(path, &operations, file);

    *file = (struct file_state){descriptor, descriptor == STDIN_FILENO ? "standard input" : input->name};
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && lseek(descriptor, 0, SEEK_CUR) == 0)
        input->seekable_descriptor = descriptor;
    return input;
}

struct memory_state {
    const char *next;
    size_t left;
};

static ssize_t read_memory(void *state, void *bytes, size_t size, struct error *error)
{
    struct memory_state *memory = state;
    const size_t count = size < memory->left ? size : memory->left;

    (void)error;
    if (!count)
        return 0;
    memcpy(bytes, memory->next, count);
    memory->next += count;
    memory->left -= count;
    return (ssize_t)count;
}

struct input *input_from_memory(const char *name, const void *bytes, size_t length)
{
    static const struct input_operations operations = {read_memory, free};
    struct memory_state *memory = xmalloc(sizeof *memory);

    *memory = (struct memory_state){bytes, length};
    return input_new(name, &operations, memory);
}

void input_close(struct input *input)
{
    if (!input)
        return;
    if (input->operations->close)
        input->operations->close(input->state);
    buffer_free(&input->peeked);
    free(input->name);
    free(input);
}

const char *input_name(const struct input *input)
{
    return input->name;
}

int input_seekable_descriptor(const struct input *input)
{
    return input->seekable_descriptor;
}

ssize_t input_read(struct input *input, void *bytes, size_t size, struct error *error)
{
    const size_t count = size < input->peeked.length ? size : input->peeked.length;

    if (!input->peeked.length)
        return input->operations->read(input->state, bytes, size, error);
    memcpy(bytes, input->peeked.data, count);
    buffer_drop_front(&input->peeked, count);
    return (ssize_t)count;
}

const char *input_peek(struct input *input, size_t wanted, size_t *length, struct error *error)
{
    struct buffer *peeked = &input->peeked;

    while (peeked->length < wanted) {
        const size_t missing = wanted - peeked->length;
        const ssize_t count =
            input->operations->read(input->state, buffer_reserve(peeked, missing), missing, error);

        if (count < 0)
            return NULL;
        if (count == 0)
            break;
        buffer_set_length(peeked, peeked->length + (size_t)count);
    }
    *length = peeked->length;
    return buffer_text(peeked);
}

bool input_read_all(struct input *input, size_t limit, struct buffer *out, struct error *error)
{
    for (size_t total = 0; total <= limit;) {
        const ssize_t count = input_read(input, buffer_reserve(out, CHUNK_SIZE), CHUNK_SIZE, error);

        if (count <= 0)
            return count == 0;
        buffer_set_length(out, out->length + (size_t)count);
        total += (size_t)count;
    }
    return error_set(error, STATUS_INVALID, "%s is larger than the limit of %zu bytes", input->name, limit);
}
