#include "flow/repack/repack.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/files.h"
#include "flow/repack/breakage.h"
#include "flow/repack/container.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>

struct model {
    struct part *part;
    struct writer *writer; /* holds the changed form, in case it is needed */
    enum format old_format;
    enum format new_format;
    bool must_change;    /* the options ask for it, or it is not one environment */
    bool values_change;  /* some File's value is not spelt as its part will be */
    bool loses_content;  /* the changed form lacks something */
    struct map dangling; /* the keys of its relationships' targets that are not there */
};

struct repacking {
    struct destination base;
    struct container container;
    struct model *models;
    struct model *model; /* the one being read */
    struct buffer value;
    struct arena arena;
};

static struct part *find_attachment(const struct repacking *job, const struct node *path, unsigned *liberties)
{
    const struct part *model = job->model->part;
    /* A value with U+0000 in it names no file. */
    const char *value = strlen(path->text) == path->length ? path->text : "";
    struct part *part = package_find(model->package, model, value, liberties);

    return part && container_copy(&job->container, part)->name ? part : NULL;
}

static const char *new_value(struct destination *self, const struct node *path)
{
    struct repacking *job = (struct repacking *)self;
    unsigned liberties;
    const struct part *part = find_attachment(job, path, &liberties);
    const char *name = part ? container_copy(&job->container, part)->name : NULL;

    if (!part || (!liberties && text_equals(name, part->name)))
        return NULL;
    job->model->values_change = true;
    buffer_clear(&job->value);
    buffer_printf(&job->value, "%s%s", name, value_fragment(path->text, part->path));
    return job->value.data;
}

static const char *target_key(struct repacking *job, const char *reference)
{
    const char *local = reference_local_path(reference);
    char *name = part_name_resolve(job->model->part->name, local ? local : reference);
    char *path = percent_decode(name);
    char *key = part_key(path);
    const char *kept = arena_copy(&job->arena, key, strlen(key));

    free(key);
    free(path);
    free(name);
    return kept;
}

/* A file that the package never had is not the fault of whoever packs it again. */
static void report_missing(struct repacking *job, const struct node *path)
{
    const struct arena_mark mark = arena_mark(&job->arena);
    const char *key = target_key(job, path->text);
    const bool was_there = map_get(&job->model->dangling, key, strlen(key)) != NULL;

    arena_rewind(&job->arena, mark);
    notice(job->base.notices, was_there ? SEVERITY_ERROR : SEVERITY_WARNING,
           rule_catalogue[RULE_MISSING_FILE].name, path, "%s is not in the folder", quote(path->text).text);
}

static bool attach(struct destination *self, const struct node *path, struct error *error)
{
    struct repacking *job = (struct repacking *)self;
    const struct part *part = find_attachment(job, path, NULL);

    (void)error;
    if (!part) {
        if (aasx_value_needs_part(path->text))
            report_missing(job, path);
        return true;
    }

    struct copy *copy = container_copy(&job->container, part);
    const char *type = file_declared_type(path);

    /* A model part keeps its type and its role, and may yet get another name. */
    if (part->role == ROLE_MODEL)
        return true;
    if (!copy->type && media_is_type(type))
        copy->type = arena_copy(&job->arena, type, strlen(type));
    copy->is_named = true;
    /* A default thumbnail that is the package's own needs no second relationship, which would break a
     * signature. */
    if (part != job->container.aasx->thumbnail || node_is_a(path->parent, CLASS_FILE) ||
        !job->container.aasx->signature_count)
        string_list_add(&container_copy(&job->container, job->model->part)->attachments, copy->name);
    return true;
}

static bool suffers_loss(struct destination *self)
{
    struct model *model = ((struct repacking *)self)->model;

    model->loses_content = true;
    return model->must_change;
}

static void list_dangling_targets(struct repacking *job)
{
    const struct relationships *list = &job->model->part->relationships;

    for (size_t i = 0; i < list->count; i++)
        if (!list->items[i].part) {
            const char *key = target_key(job, list->items[i].target);

            map_add(&job->model->dangling, key, strlen(key), job);
        }
}

static void start_model(struct repacking *job, const struct document *document)
{
    const struct flow_options *options = job->base.options;
    struct model *model = job->model;

    list_dangling_targets(job);
    model->old_format = document->format;
    model->new_format =
        options->format == FORMAT_NOT_CHOSEN ? document->format : (enum format)options->format;
    model->must_change |= model->new_format != model->old_format ||
                          (options->version && !(document->versions & options->version));
    model->writer = destination_new_writer(&job->base, document->versions, model->new_format);
}

static bool begin(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error)
{
    struct repacking *job = (struct repacking *)self;

    (void)error;
    if (!source)
        job->model = job->models;
    while (source && job->model->part != source->part)
        job->model++;

    struct model *model = job->model;

    if (!model->must_change && (document->ordinal || document->class != CLASS_ENVIRONMENT)) {
        self->options->note("%s is rewritten as one environment", model->part->path);
        model->must_change = true;
    }
    if (!model->writer)
        start_model(job, document);
    self->writer = model->writer;
    return true;
}

static bool is_rewritten(const struct repacking *job, const struct model *model)
{
    if (model->values_change && model->loses_content && !model->must_change)
        job->base.options->note("warning: %s is kept as it is, with file names that are not spelt like their "
                                "parts, because rewriting it would lose content",
                                model->part->path);
    return model->must_change || (model->values_change && !model->loses_content);
}

/* What is wrong with the container is mended, but not where that could lose a relationship or a model. */
static void check_structure(struct repacking *job, const struct package *package)
{
    struct notices *notices = job->base.notices;

    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];

        notices->input = part->path;
        if (part->fault)
            notice(notices, SEVERITY_ERROR, part_role_name(part->role),
                   &(struct node){.position = {part->fault_line, 1}}, "%s", part->fault);
        for (size_t k = 0; k < part->relationships.count; k++) {
            const struct relationship *link = &part->relationships.items[k];
            const enum relation relation = relation_of(link->type);

            if (!link->part && (relation == RELATION_MODEL || relation == RELATION_MODEL_SPLIT))
                notice(notices, SEVERITY_ERROR, rule_catalogue[RULE_NO_MODEL].name, NULL,
                       "the model part %s is not in the folder", quote(link->target).text);
        }
    }
}

static bool commit(struct destination *self, enum version version, struct error *error)
{
    struct repacking *job = (struct repacking *)self;
    struct container *container = &job->container;
    const struct flow_options *options = job->base.options;

    for (size_t i = 0; i < container->aasx->model_count; i++) {
        struct model *model = &job->models[i];

        if (!is_rewritten(job, model))
            continue;
        if (model->values_change)
            options->note("%s is rewritten, so that its file names are spelt like their parts",
                          model->part->path);
        container_replace_model(container, model->part, model_content(model->writer, version),
                                model->new_format, model->new_format != model->old_format);
        model->writer = NULL;
    }
    if (!container_finish(container, version, error) ||
        !package_writer_commit(container->writer, options->output, options->progress, error))
        return false;
    warn_of_broken_signatures(container->aasx, options->output, options->note);
    return true;
}

static void free_repacking(struct destination *self)
{
    struct repacking *job = (struct repacking *)self;

    for (size_t i = 0; i < job->container.aasx->model_count; i++) {
        writer_discard(job->models[i].writer);
        map_free(&job->models[i].dangling);
    }
    container_free(&job->container);
    buffer_free(&job->value);
    arena_free(&job->arena);
    free(job->models);
    free(job);
}

struct destination *repack_new(struct destination base, const struct aasx *aasx, bool gains_items)
{
    static const struct destination_kind kind = {.begin = begin,
                                                 .commit = commit,
                                                 .free = free_repacking,
                                                 .attach = attach,
                                                 .new_value = new_value,
                                                 .suffers_loss = suffers_loss};
    struct repacking *job = xcalloc(1, sizeof *job);

    job->base = base;
    job->base.kind = &kind;
    job->models = job->model = xcalloc(aasx->model_count, sizeof(struct model));
    for (size_t i = 0; i < aasx->model_count; i++)
        job->models[i].part = aasx->models[i];
    job->models->must_change = gains_items;
    container_start(&job->container, aasx, base.options, base.notices);
    check_structure(job, aasx->package);
    return &job->base;
}
