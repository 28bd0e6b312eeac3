#include "doc/replay.h"

#include "base/output.h"

#include <unistd.h>

struct cursor {
    const char *name;
    int descriptor;
    off_t offset;
};

static bool copy_pipe(struct replay *replay, struct error *error)
{
    char chunk[1 << 16];
    ssize_t count = 0;

    replay->copy = open_scratch_file(error);
    while (replay->copy >= 0 && (count = input_read(replay->source.input, chunk, sizeof chunk, error)) > 0)
        if (!write_fully(replay->copy, chunk, (size_t)count))
            return error_from_errno(error, "cannot keep a copy of the input in $TMPDIR");
    return replay->copy >= 0 && count == 0;
}

bool replay_open(struct replay *replay, const char *path, const struct package_limits *limits,
                 struct error *error)
{
    replay->copy = -1;
    if (!source_open(&replay->source, path, limits, error))
        return false;
    if (replay->source.aasx || input_seekable_descriptor(replay->source.input) >= 0 ||
        copy_pipe(replay, error))
        return true;
    replay_close(replay);
    return false;
}

static ssize_t read_on(void *state, void *bytes, size_t size, struct error *error)
{
    struct cursor *cursor = state;
    const ssize_t count = pread(cursor->descriptor, bytes, size, cursor->offset);

    if (count < 0)
        error_from_errno(error, "cannot read %s", cursor->name);
    else
        cursor->offset += count;
    return count;
}

static void leave_open(void *state)
{
    (void)state;
}

bool replay_walk(struct replay *replay, const struct document_handler *handler, struct error *error)
{
    static const struct input_operations operations = {read_on, leave_open};

    if (replay->source.aasx)
        return source_walk(&replay->source, handler, error);

    const struct input *original = replay->source.input;
    struct cursor cursor = {input_name(original),
                            replay->copy >= 0 ? replay->copy : input_seekable_descriptor(original), 0};
    struct input *input = input_new(cursor.name, &operations, &cursor);
    const bool done = read_documents(input, NULL, handler, error);

    input_close(input);
    return done;
}

void replay_close(struct replay *replay)
{
    if (replay->copy >= 0)
        close(replay->copy);
    source_close(&replay->source);
}
