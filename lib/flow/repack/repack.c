#include "jobs/pack/pack.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/files.h"
#include "flow/repack/breakage.h"
#include "flow/repack/container.h"
#include "jobs/pack/vetting.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>

/* A model part keeps its bytes, unless something in it has to change. */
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
    struct vetting vetting;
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

static const char *replace_path(void *context, const struct node *path)
{
    struct repacking *job = context;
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
    notice(&job->vetting.notices, was_there ? SEVERITY_ERROR : SEVERITY_WARNING,
           rule_catalogue[RULE_MISSING_FILE].name, path, "%s is not in the folder", quote(path->text).text);
}

static void attach(struct repacking *job, const struct node *path)
{
    const struct part *part = find_attachment(job, path, NULL);

    if (!part) {
        if (aasx_value_needs_part(path->text))
            report_missing(job, path);
        return;
    }

    struct copy *copy = container_copy(&job->container, part);
    const char *type = file_declared_type(path);

    /* A model part keeps its type and its role, and may yet get another name. */
    if (part->role == ROLE_MODEL)
        return;
    if (!copy->type && media_is_type(type))
        copy->type = arena_copy(&job->arena, type, strlen(type));
    copy->is_named = true;
    /* A default thumbnail that is the package's own needs no second relationship, which would break a
     * signature. */
    if (part != job->container.aasx->thumbnail || node_is_a(path->parent, CLASS_FILE) ||
        !job->container.aasx->signature_count)
        string_list_add(&container_copy(&job->container, job->model->part)->attachments, copy->name);
}

static void on_loss(void *context, const struct node *node, const char *reason)
{
    struct repacking *job = context;

    job->model->loses_content = true;
    if (job->model->must_change)
        notice_loss(&job->vetting.notices, node, reason);
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct repacking *job = context;

    job->model->loses_content |= flaw->content_lost;
    if (job->model->must_change)
        notice_flaw(&job->vetting.notices, flaw);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct repacking *job = context;
    struct model *model = job->model;
    const struct pack_options *options = job->vetting.options;

    if (!vetting_accept_document(&job->vetting, document, error))
        return false;
    if (!model->must_change && (document->ordinal || document->class != CLASS_ENVIRONMENT)) {
        options->note("%s is rewritten as one environment", model->part->path);
        model->must_change = true;
    }
    if (model->writer)
        return true;
    model->old_format = document->format;
    model->new_format = options->format_is_chosen ? options->format : document->format;
    model->must_change |= model->new_format != model->old_format ||
                          (options->asset_id && model == job->models) ||
                          (options->version && !(document->versions & options->version));
    model->writer =
        writer_new(job->vetting.versions, &(struct write_options){model->new_format, MODEL_INDENT, job,
                                                                  replace_path, on_loss, MODEL_INDENT_LIMIT});
    return true;
}

static bool on_item(void *context, const struct document *document, const struct node *item,
                    struct error *error)
{
    struct repacking *job = context;

    (void)document;
    vetting_note_item(&job->vetting, item);
    for (const struct node *path = item; (path = file_path_after(path, item));)
        attach(job, path);
    return writer_add(job->model->writer, item, error);
}

static bool on_end(void *context, const struct document *document, const struct node *root,
                   struct error *error)
{
    (void)error;
    if (document->class == CLASS_ENVIRONMENT)
        writer_add_rest(((struct repacking *)context)->model->writer, root);
    return true;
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

static bool read_model(struct repacking *job, struct model *model, struct error *error)
{
    const struct document_handler handler = {job, on_begin, on_item, on_end, on_flaw};
    struct input *input = aasx_open_model(model->part, error);

    job->model = model;
    list_dangling_targets(job);

    const bool done = input && vetting_read(&job->vetting, input, &handler, error);

    input_close(input);
    if (done && model->values_change && model->loses_content && !model->must_change)
        job->vetting.options->note(
            "warning: %s is kept as it is, with file names that are not spelt like their "
            "parts, because rewriting it would lose content",
            model->part->path);
    if (!model->must_change && (!model->values_change || model->loses_content)) {
        writer_discard(model->writer);
        model->writer = NULL;
    }
    return done;
}

/* What is wrong with the container is mended, but not where that could lose a relationship or a model. */
static void check_structure(struct repacking *job, const struct package *package)
{
    struct notices *notices = &job->vetting.notices;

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

static bool write_package(struct repacking *job, enum version version, struct error *error)
{
    struct container *container = &job->container;
    const struct pack_options *options = job->vetting.options;

    for (size_t i = 0; i < container->aasx->model_count; i++) {
        struct model *model = &job->models[i];

        if (!model->writer)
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

static bool repack(struct repacking *job, const struct aasx *aasx, struct error *error)
{
    check_structure(job, aasx->package);
    for (size_t i = 0; i < aasx->model_count; i++) {
        job->models[i].part = aasx->models[i];
        if (!read_model(job, &job->models[i], error))
            return false;
    }
    job->model = job->models;
    if (!vetting_add_shell(&job->vetting, &(struct document_handler){.context = job, .item = on_item}, error))
        return false;

    const enum version version = vetting_decide(&job->vetting, error);

    return version && write_package(job, version, error);
}

static struct aasx *open_folder(const char *path, const char *output, struct error *error)
{
    struct aasx *aasx = aasx_survey(package_open_folder(path, output, error));

    if (!aasx || aasx_require_model(aasx, error))
        return aasx;
    if (!aasx->package->relationships.file)
        error_set(
            error, STATUS_INVALID,
            "%s is not a folder from aasx-unpack -C: it has no _rels/.rels; name the model files instead",
            path);
    aasx_close(aasx);
    return NULL;
}

bool pack_folder(const char *path, const struct pack_options *options, struct error *error)
{
    struct aasx *aasx = open_folder(path, options->output, error);

    if (!aasx)
        return false;

    struct repacking job = {.models = xcalloc(aasx->model_count, sizeof(struct model))};

    vetting_start(&job.vetting, options,
                  &(struct check_options){.context = &job, .replace_path = replace_path});
    container_start(&job.container, aasx, options, &job.vetting.notices);

    const bool done = repack(&job, aasx, error);

    for (size_t i = 0; i < aasx->model_count; i++) {
        writer_discard(job.models[i].writer);
        map_free(&job.models[i].dangling);
    }
    vetting_free(&job.vetting);
    container_free(&job.container);
    buffer_free(&job.value);
    arena_free(&job.arena);
    free(job.models);
    aasx_close(aasx);
    return done;
}
