#include "check/report/recording.h"

/* The reader looks ahead by far less than KEPT_SIZE. */
enum { SIZE_LIMIT = 32 << 20, KEPT_SIZE = 128 << 10 };

static ssize_t read_and_record(void *state, void *bytes, size_t size, struct error *error)
{
    struct recording *recording = state;
    const ssize_t count = input_read(recording->source, bytes, size, error);

    if (count > 0 && !recording->is_full) {
        buffer_add(&recording->bytes, bytes, (size_t)count);
        recording->is_full = recording->bytes.length > SIZE_LIMIT;
    }
    return count;
}

struct input *recording_start(struct recording *recording, struct input *source)
{
    static const struct input_operations operations = {read_and_record, NULL};

    recording_free(recording);
    *recording = (struct recording){.source = source};
    return input_new(input_name(source), &operations, recording);
}

void recording_shorten(struct recording *recording)
{
    const struct buffer *bytes = &recording->bytes;
    size_t dropped = 0;

    /* Zero bytes mean UTF-16 or UTF-32, which cannot be cut at a byte. */
    if (bytes->length / 2 < KEPT_SIZE || memchr(bytes->data, '\0', sizeof(uint32_t)))
        return;
    for (const char *end; (end = memchr(bytes->data + dropped, '\n', bytes->length - KEPT_SIZE - dropped));) {
        dropped = (size_t)(end - bytes->data) + 1;
        recording->lines_dropped++;
    }
    if (dropped)
        buffer_drop_front(&recording->bytes, dropped);
}

void recording_free(struct recording *recording)
{
    buffer_free(&recording->bytes);
    *recording = (struct recording){0};
}
