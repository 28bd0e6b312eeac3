#include "flow/destination.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "doc/writer.h"
#include "flow/bundle/bundle.h"

#include <stdlib.h>

enum { INDENT = 2 };

/* One of the bundle and the writer is used. */
struct destination {
    struct destination_options options;
    const struct source *source;
    struct notices *notices;
    struct bundle *bundle;
    const struct part *model; /* that the bundle looks up files from */
    struct writer *writer;
};

bool destination_is_package(const char *path)
{
    return text_equals_ignoring_case(strrchr(path, '.'), ".aasx");
}

static bool start_bundle(struct destination *destination, struct error *error)
{
    const struct bundle_options options = {.format = destination->options.format,
                                           .keep_unnamed_files = destination->options.keep_unnamed_files,
                                           .omit_extras = destination->options.omit_extras};

    destination->bundle = bundle_new(&options, destination->notices);
    if (!destination->source->aasx)
        return bundle_use_folder(destination->bundle, NULL, destination->source->input, error);
    bundle_use_package(destination->bundle, destination->source->aasx, NULL);
    return true;
}

struct destination *destination_open(const struct destination_options *options, const struct source *source,
                                     struct notices *notices, struct error *error)
{
    struct destination *destination = xcalloc(1, sizeof *destination);

    *destination = (struct destination){.options = *options, .source = source, .notices = notices};
    if (!destination_is_package(options->path) || start_bundle(destination, error))
        return destination;
    destination_free(destination);
    return NULL;
}

static void on_loss(void *context, const struct node *node, const char *reason)
{
    notice_loss(context, node, reason);
}

static struct writer *writer_of(struct destination *destination, version_set versions)
{
    const struct write_options options = {.format = destination->options.format,
                                          .indent = INDENT,
                                          .context = destination->notices,
                                          .lost = on_loss};

    if (!destination->writer)
        destination->writer = writer_new(versions, &options);
    return destination->writer;
}

/* Relative paths start at the model part that is being read. */
static struct bundle *bundle_of(struct destination *destination)
{
    const struct source *source = destination->source;

    if (source->part != destination->model)
        bundle_use_package(destination->bundle, source->aasx, source->part);
    destination->model = source->part;
    return destination->bundle;
}

bool destination_add(struct destination *destination, const struct node *item, version_set versions,
                     struct error *error)
{
    return destination->bundle ? bundle_add(bundle_of(destination), item, versions, error)
                               : writer_add(writer_of(destination, versions), item, error);
}

void destination_add_rest(struct destination *destination, const struct node *root, version_set versions)
{
    if (destination->bundle)
        bundle_add_rest(destination->bundle, root, versions);
    else
        writer_add_rest(writer_of(destination, versions), root);
}

const char *destination_new_value(struct destination *destination, const struct node *path)
{
    return destination->bundle ? bundle_new_value(bundle_of(destination), path) : NULL;
}

static bool copy_out(struct input *text, const char *path, struct error *error)
{
    struct output *output = output_open(path, error);
    char chunk[1 << 16];
    ssize_t count = -1;

    while (output && (count = input_read(text, chunk, sizeof chunk, error)) > 0)
        if (!output_write(output, chunk, (size_t)count, error))
            break;
    if (count == 0)
        return output_commit(output, error);
    output_discard(output);
    return false;
}

bool destination_commit(struct destination *destination, enum version version, struct error *error)
{
    if (destination->bundle)
        return bundle_write(destination->bundle, version, destination->options.path, NULL, error);

    struct input *text = writer_finish(writer_of(destination, version), version, NULL);
    const bool done = copy_out(text, destination->options.path, error);

    destination->writer = NULL;
    input_close(text);
    return done;
}

void destination_free(struct destination *destination)
{
    if (!destination)
        return;
    bundle_free(destination->bundle);
    writer_discard(destination->writer);
    free(destination);
}
