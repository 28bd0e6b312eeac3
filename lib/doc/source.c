#include "doc/source.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/output.h"
#include "doc/merge.h"

#include <stdlib.h>
#include <unistd.h>

/* Stands between the reader and the caller's handler when a package has several model parts. */
struct joining {
    const struct document_handler *handler;
    struct merge merge;
};

static bool pass_begin(void *context, const struct document *document, struct error *error)
{
    const struct document_handler *handler = ((const struct joining *)context)->handler;

    return !handler->begin || handler->begin(handler->context, document, error);
}

static bool pass_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct document_handler *handler = ((const struct joining *)context)->handler;

    return !handler->end || handler->end(handler->context, document, root, error);
}

static void pass_flaw(void *context, const struct flaw *flaw)
{
    const struct document_handler *handler = ((const struct joining *)context)->handler;

    if (handler->flaw)
        handler->flaw(handler->context, flaw);
}

static void pass_open(void *context, const char *name)
{
    const struct document_handler *handler = ((const struct joining *)context)->handler;

    if (handler->open)
        handler->open(handler->context, name);
}

static void report_omission(struct joining *joining, const struct node *item, const struct sighting *earlier)
{
    char *message = xasprintf("%s differs from its copy in %s, which is used instead",
                              quote(node_id(item)->text).text, earlier->input);

    pass_flaw(joining, &(struct flaw){FLAW_OTHER_COPY, item->position, item, message, .content_lost = true});
    free(message);
}

static bool pass_new_item(void *context, const struct document *document, struct node *item,
                          struct error *error)
{
    struct joining *joining = context;
    const struct document_handler *handler = joining->handler;
    const struct sighting *earlier = NULL;
    const enum novelty novelty = merge_offer(&joining->merge, document, item, &earlier);

    if (novelty == MERGE_IDENTICAL && !merge_is_from_this_input(&joining->merge, earlier))
        return true;
    if (novelty == MERGE_CONFLICT && earlier->format != document->format) {
        report_omission(joining, item, earlier);
        return true;
    }
    return !handler->item || handler->item(handler->context, document, item, error);
}

static bool walk_package(struct source *source, const struct document_handler *handler, struct error *error)
{
    const struct aasx *aasx = source->aasx;
    struct joining joining = {.handler = handler};
    const struct document_handler joiner = {&joining, pass_begin, pass_new_item,
                                            pass_end, pass_flaw,  pass_open};
    const bool joins = aasx->model_count > 1 && !source->keeps_copies;
    bool going = aasx_require_model(aasx, error);

    for (size_t i = 0; going && i < aasx->model_count; i++) {
        struct part *part = aasx->models[i];
        struct input *input = aasx_open_model(part, error);

        source->part = part;
        merge_begin_input(&joining.merge, part->name);
        going = input && read_documents(input, &source->reading, joins ? &joiner : handler, error);
        input_close(input);
        /* Damage shows first as nonsense in the text, but the checksum tells the true cause. */
        source->is_damaged = (going || error->status == STATUS_INVALID) && !part_verify(part, error);
        going = going && !source->is_damaged;
    }
    source->part = NULL;
    merge_free(&joining.merge);
    return going;
}

static bool open_as_package(struct source *source, const struct package_limits *limits, struct error *error)
{
    source->aasx = aasx_survey(package_open(source->input, limits, error));
    if (!source->aasx)
        source_close(source);
    return source->aasx != NULL;
}

bool source_open_package(struct source *source, const char *path, const struct package_limits *limits,
                         struct error *error)
{
    *source = (struct source){.input = input_open(path, error)};
    return source->input && open_as_package(source, limits, error);
}

bool source_open(struct source *source, const char *path, const struct package_limits *limits,
                 struct error *error)
{
    size_t length;

    *source = (struct source){.input = input_open(path, error)};

    const char *start =
        source->input ? input_peek(source->input, PACKAGE_SIGNATURE_SIZE, &length, error) : NULL;

    if (!start) {
        source_close(source);
        return false;
    }
    return !package_recognise(start, length) || open_as_package(source, limits, error);
}

bool source_make_repeatable(struct source *source, struct error *error)
{
    char chunk[1 << 16];
    ssize_t count = 0;

    if (source->aasx || source->is_repeatable)
        return true;
    source->descriptor = input_seekable_descriptor(source->input);
    source->is_repeatable = source->descriptor >= 0;
    if (source->is_repeatable)
        return true;
    source->descriptor = open_scratch_file(error);
    source->is_repeatable = source->descriptor >= 0;
    while (source->is_repeatable && (count = input_read(source->input, chunk, sizeof chunk, error)) > 0)
        if (!write_fully(source->descriptor, chunk, (size_t)count))
            return error_from_errno(error, "cannot keep a copy of the input in $TMPDIR");
    return source->is_repeatable && count == 0;
}

struct cursor {
    const char *name;
    int descriptor;
    off_t offset;
};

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

bool source_walk(struct source *source, const struct document_handler *handler, struct error *error)
{
    static const struct input_operations operations = {read_on, NULL};

    if (source->aasx)
        return walk_package(source, handler, error);
    if (!source->is_repeatable)
        return read_documents(source->input, &source->reading, handler, error);

    struct cursor cursor = {input_name(source->input), source->descriptor, 0};
    struct input *input = input_new(cursor.name, &operations, &cursor);
    const bool done = read_documents(input, &source->reading, handler, error);

    input_close(input);
    return done;
}

static bool note_and_stop(void *context, const struct document *document, struct error *error)
{
    *(struct document *)context = *document;
    return error_set(error, STATUS_OK, "the start is enough");
}

bool source_peek(struct source *source, struct document *first, struct error *error)
{
    const struct document_handler handler = {.context = first, .begin = note_and_stop};
    const bool done = source_make_repeatable(source, error) &&
                      (source_walk(source, &handler, error) || error->status == STATUS_OK);

    first->name = NULL;
    return done;
}

void source_close(struct source *source)
{
    if (source->is_repeatable && source->descriptor != input_seekable_descriptor(source->input))
        close(source->descriptor);
    aasx_close(source->aasx);
    input_close(source->input);
    *source = (struct source){0};
}

bool source_admit(version_set *versions, const struct document *document, struct error *error)
{
    if (document->class != CLASS_ENVIRONMENT && !class_is_a(document->class, CLASS_IDENTIFIABLE))
        return error_set(error, STATUS_INVALID,
                         "%s holds a %s, not an environment, a shell, a submodel or a concept description",
                         document->name, document->class == CLASS_MESSAGE ? "message" : "single element");
    if (*versions && schema_for(*versions) != document->schema)
        return error_set(error, STATUS_INVALID,
                         "%s mixes the metamodels %s and %s; convert them one at a time", document->name,
                         version_name(oldest_version(*versions)),
                         version_name(oldest_version(document->versions)));
    if (!*versions)
        *versions = document->versions;
    else if (*versions & document->versions)
        *versions &= document->versions;
    return true;
}
