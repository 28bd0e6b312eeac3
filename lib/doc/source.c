#include "doc/source.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/merge.h"

#include <stdlib.h>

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

static bool pass_end(void *context, const struct document *document, const struct node *root,
                     struct error *error)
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

static void report_omission(struct joining *joining, const struct node *item, const struct sighting *earlier)
{
    char *message = xasprintf("%s differs from its copy in %s, which is used instead",
                              quote(node_id(item)->text).text, earlier->input);

    pass_flaw(joining,
              &(struct flaw){FLAW_REPEATED_ELEMENT, item->position, item, message, .content_lost = true});
    free(message);
}

static bool pass_new_item(void *context, const struct document *document, const struct node *item,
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
    const struct document_handler joiner = {&joining, pass_begin, pass_new_item, pass_end, pass_flaw};
    bool going = aasx_require_model(aasx, error);

    for (size_t i = 0; going && i < aasx->model_count; i++) {
        struct part *part = aasx->models[i];
        struct input *input = aasx_open_model(part, error);

        source->part = part;
        merge_begin_input(&joining.merge, part->name);
        going = input && read_documents(input, NULL, aasx->model_count > 1 ? &joiner : handler, error);
        input_close(input);
        /* Damage shows first as nonsense in the text, but the checksum tells the true cause. */
        if (going || error->status == STATUS_INVALID)
            going = part_verify(part, error) && going;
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

bool source_walk(struct source *source, const struct document_handler *handler, struct error *error)
{
    return source->aasx ? walk_package(source, handler, error)
                        : read_documents(source->input, NULL, handler, error);
}

void source_close(struct source *source)
{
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
