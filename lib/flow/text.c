#include "flow/text.h"

#include "base/memory.h"
#include "base/output.h"

#include <stdlib.h>

struct text {
    struct destination base;
    struct output *output; /* open before the commit only where the text is streamed */
};

static bool begin(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error)
{
    struct text *text = (struct text *)self;

    (void)source;
    if (self->writer)
        return true;
    self->writer = destination_new_writer(self, document->versions, self->format);
    if (!self->options->keeps_order || self->format != FORMAT_JSON)
        return true;
    text->output = output_open(self->options->output, error);
    writer_stream_to(self->writer, text->output);
    return text->output != NULL;
}

static bool commit(struct destination *self, enum version version, struct error *error)
{
    struct text *text = (struct text *)self;
    struct input *bytes = writer_finish(self->writer, version, NULL);
    struct output *output = text->output ? text->output : output_open(self->options->output, error);
    char chunk[1 << 16];
    ssize_t count = -1;

    self->writer = NULL;
    text->output = NULL;
    while (output && (count = input_read(bytes, chunk, sizeof chunk, error)) > 0)
        if (!output_write(output, chunk, (size_t)count, error))
            break;
    input_close(bytes);
    if (count == 0)
        return output_commit(output, error);
    output_discard(output);
    return false;
}

static void free_text(struct destination *self)
{
    writer_discard(self->writer);
    output_discard(((struct text *)self)->output);
    free(self);
}

struct destination *text_destination_new(struct destination base)
{
    static const struct destination_kind kind = {.begin = begin, .commit = commit, .free = free_text};
    struct text *text = xcalloc(1, sizeof *text);

    text->base = base;
    text->base.kind = &kind;
    return &text->base;
}
