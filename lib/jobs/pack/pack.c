#include "jobs/pack/pack.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/output.h"
#include "doc/merge.h"
#include "doc/source.h"
#include "flow/bundle/bundle.h"
#include "jobs/pack/vetting.h"
#include "package/writer.h"

#include <stdlib.h>

struct packing {
    struct vetting vetting;
    struct bundle *bundle;
    struct donor donor;
    struct merge merge;
    size_t first_of_file; /* the merge's number for the first model part of the present file */
    size_t conflicts;
};

static void report_conflict(struct packing *packing, const struct node *item, const struct sighting *earlier)
{
    const struct node *id = node_id(item);

    notice(&packing->vetting.notices, SEVERITY_ERROR, "conflict", id,
           "the %s %s is also in %s:%u, with other content", class_name((enum model_class)item->class),
           quote(id->text).text, earlier->input, (unsigned)earlier->position.line);
    packing->conflicts++;
}

static bool admit(void *context, const struct document *document, const struct node *item)
{
    struct packing *packing = context;
    const struct sighting *earlier = NULL;
    const enum novelty novelty = merge_offer(&packing->merge, document, item, &earlier);

    /* Within one input, a repeated id is for the checker to judge. */
    if (novelty != MERGE_CONFLICT || merge_is_from_this_input(&packing->merge, earlier))
        return novelty != MERGE_IDENTICAL;
    if (earlier->input_number >= packing->first_of_file && earlier->format != document->format)
        notice(&packing->vetting.notices, SEVERITY_WARNING, "left out", item,
               "%s differs from its copy in %s, which is used instead", quote(node_id(item)->text).text,
               earlier->input);
    else
        report_conflict(packing, item, earlier);
    return false;
}

static const char *replace_path(void *context, const struct node *path)
{
    return bundle_new_value(((struct packing *)context)->bundle, path);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    return vetting_accept_document(&((struct packing *)context)->vetting, document, error);
}

static bool on_item(void *context, const struct document *document, const struct node *item,
                    struct error *error)
{
    struct packing *packing = context;

    (void)document;
    vetting_note_item(&packing->vetting, item);
    return bundle_add(packing->bundle, item, packing->vetting.versions, error);
}

static bool on_end(void *context, const struct document *document, const struct node *root,
                   struct error *error)
{
    const struct packing *packing = context;

    (void)error;
    if (document->class == CLASS_ENVIRONMENT)
        bundle_add_rest(packing->bundle, root, packing->vetting.versions);
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct vetting *vetting = &((struct packing *)context)->vetting;

    /* Otherwise it is an error, and nothing is written. */
    if (vetting->options->force)
        notice_flaw(&vetting->notices, flaw);
}

static bool on_shell(void *context, const struct document *document, const struct node *item,
                     struct error *error)
{
    struct packing *packing = context;

    (void)document;
    return !admit(packing, &(struct document){.format = FORMAT_JSON}, item) ||
           bundle_add(packing->bundle, item, packing->vetting.versions, error);
}

static bool read_model(struct packing *packing, struct input *input, struct error *error)
{
    merge_begin_input(&packing->merge, input_name(input));
    return vetting_read(&packing->vetting, input,
                        &(struct document_handler){packing, on_begin, on_item, on_end, on_flaw}, error);
}

static bool read_package(struct packing *packing, const struct aasx *aasx, struct error *error)
{
    bool going = aasx_require_model(aasx, error);

    for (size_t i = 0; going && i < aasx->model_count; i++) {
        struct input *input =
            part_verify(aasx->models[i], error) ? aasx_open_model(aasx->models[i], error) : NULL;

        bundle_use_package(packing->bundle, aasx, aasx->models[i]);
        going = input && read_model(packing, input, error);
        input_close(input);
    }
    return going;
}

static bool read_file(struct packing *packing, struct input *input, struct error *error)
{
    const struct pack_options *options = packing->vetting.options;

    if (packing->donor.source.aasx)
        bundle_use_package(packing->bundle, packing->donor.source.aasx, NULL);
    else if (bundle_use_folder(packing->bundle, options->files, input, error))
        bundle_inherit_from_folder(packing->bundle, options->output);
    else
        return false;
    return read_model(packing, input, error);
}

static bool read_source(struct packing *packing, struct source *source, const char *path, struct error *error)
{
    packing->first_of_file = packing->merge.input_number + 1;
    /* Opened twice, the donor would give each of its files twice. */
    if (packing->donor.source.aasx && output_would_replace(packing->vetting.options->files, path))
        return read_package(packing, packing->donor.source.aasx, error);
    if (!source_open(source, path, packing->vetting.options->limits, error))
        return false;
    if (source->aasx)
        return read_package(packing, source->aasx, error);

    const bool done = output_spares_input(packing->vetting.options->output, path, error) &&
                      read_file(packing, source->input, error);

    source_close(source);
    return done;
}

static bool finish(struct packing *packing, struct error *error)
{
    const struct pack_options *options = packing->vetting.options;

    packing->first_of_file = SIZE_MAX;
    merge_begin_input(&packing->merge, "--asset-id");
    if (!vetting_add_shell(&packing->vetting,
                           &(struct document_handler){.context = packing, .item = on_shell}, error))
        return false;

    const enum version version = vetting_decide(&packing->vetting, error);

    if (packing->conflicts)
        return error_set(error, STATUS_INVALID,
                         "nothing was written: the inputs conflict; make the copies equal, or change an id");
    return version && bundle_write(packing->bundle, version, options->output, options->progress, error);
}

bool pack_files(const char *const *paths, size_t count, const struct pack_options *options,
                struct error *error)
{
    struct packing packing = {0};

    if (!donor_open(&packing.donor, options->files, options->limits, error))
        return false;

    struct donor *donor = packing.donor.source.aasx ? &packing.donor : NULL;
    const struct bundle_options bundle_options = {
        .format = donor && !options->format_is_chosen ? donor->format : options->format,
        .thumbnail = options->thumbnail,
        .properties = options->properties,
        .keep_unnamed_files = true,
        .missing_is_error = true,
        .has_files_option = true,
        .shell_gives_thumbnail = !donor,
        .donor = donor};
    struct source *sources = xcalloc(count, sizeof *sources);
    bool going = true;

    vetting_start(&packing.vetting, options,
                  &(struct check_options){.context = &packing, .admit = admit, .replace_path = replace_path});
    packing.vetting.preferred = packing.donor.versions;
    packing.bundle = bundle_new(&bundle_options, &packing.vetting.notices);
    for (size_t i = 0; going && i < count; i++)
        going = read_source(&packing, &sources[i], paths[i], error);
    going = going && finish(&packing, error);
    vetting_free(&packing.vetting);
    bundle_free(packing.bundle);
    donor_close(&packing.donor);
    merge_free(&packing.merge);
    for (size_t i = 0; i < count; i++)
        source_close(&sources[i]);
    free(sources);
    return going;
}
