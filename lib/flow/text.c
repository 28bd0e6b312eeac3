#include "flow/text.h"

#include "base/memory.h"
#include "base/output.h"

#include <stdlib.h>

static bool begin(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error)
{
    (void)source;
    (void)error;
    if (!self->writer)
        self->writer = destination_new_writer(self, document->versions, self->format);
    return true;
}

static bool commit(struct destination *self, enum version version, struct error *error)
{
    struct input *text = writer_finish(self->writer, version, NULL);
    struct output *output = output_open(self->options->output, error);
    char chunk[1 << 16];
    ssize_t count = -1;

    self->writer = NULL;
    while (output && (count = input_read(text, chunk, sizeof chunk, error)) > 0)
        if (!output_write(output, chunk, (size_t)count, error))
            break;
    input_close(text);
    if (count == 0)
        return output_commit(output, error);
    output_discard(output);
    return false;
}

static void free_text(struct destination *self)
{
    writer_discard(self->writer);
    free(self);
}

struct destination *text_destination_new(struct destination base)
{
    static const struct destination_kind kind = {.begin = begin, .commit = commit, .free = free_text};
    struct destination *destination = xmalloc(sizeof *destination);

    *destination = base;
    destination->kind = &kind;
    return destination;
}
