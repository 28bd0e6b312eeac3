/* Decides which walks over the input a conversion needs. */
#include "jobs/convert/step.h"

static bool choose_targets(struct conversion *job, struct error *error)
{
    const enum version wanted = job->options->flow.version;

    if (wanted & V1_AND_2 && wanted != job->source)
        return error_set(error, STATUS_UNUSABLE,
                         "%s is metamodel %s, and cannot be converted to %s; choose one of %s",
                         input_name(job->flow.source->input),
                         job->source == V3_X ? "3.x" : version_names(job->source).text, version_name(wanted),
                         version_names(V3_X | (job->source & V1_AND_2)).text);
    job->flow.targets = wanted ? wanted : job->source & RELEASE_CANDIDATES ? V3_0 : job->source;
    if (job->flow.targets & V1_AND_2 && (job->options->flow.portable || job->options->language))
        return error_set(error, STATUS_UNUSABLE, "%s is metamodel %s, and %s is for 3.x; add --metamodel 3.0",
                         input_name(job->flow.source->input), version_names(job->source).text,
                         job->options->flow.portable ? "--portable" : "--lang");
    return true;
}

static const char *packed_path(void *context, const struct node *path)
{
    return flow_new_value(&((struct conversion *)context)->flow, path);
}

static bool walk(struct conversion *job, bool is_checked, bool is_written, struct error *error)
{
    job->is_checked = is_checked;
    job->is_written = is_written;

    const struct step step = conversion_step(job);

    return (is_written ? flow_write : is_checked ? flow_check : flow_look)(&job->flow, &step, error);
}

/* A repair needs one version to aim at, and JSON names none. That with the fewest errors is the nearest. */
static bool prepare(struct conversion *job, struct error *error)
{
    if (job->options->repair && job->flow.targets == V3_X) {
        if (!walk(job, true, false, error))
            return false;
        job->flow.targets = job->flow.findings.version ? job->flow.findings.version : V3_0;
    }
    job->repairs = job->options->repair;
    if ((job->repairs || job->options->flow.portable ||
         (job->source & BEFORE_V3 && job->flow.targets & V3_X)) &&
        !walk(job, false, false, error))
        return false;
    job->inventory.is_complete = true;
    return true;
}

static void sum_up(const struct conversion *job, enum version version)
{
    const size_t *changes = job->changes;
    const struct aasx *aasx = job->flow.source->aasx;
    const size_t languages = job->portability.respelt_languages;
    size_t files = 0;

    if (job->source & BEFORE_V3 && version & V3_X)
        job->options->flow.note(
            "upgraded from %s to %s%s", version_name(oldest_version(job->source)), version_name(version),
            job->source == V3_RC02
                ? ""
                : ", which has no empty lists, no idType, local or parent, and no kind for each element");
    if (languages)
        job->options->flow.note("%zu language tag%s now spelt in the usual way, such as \"de\" for \"DE\"",
                                languages, languages == 1 ? " is" : "s are");
    if (changes[CHANGE_LEFT_OUT] || changes[CHANGE_CONVERTED] || changes[CHANGE_REPAIRED])
        job->options->flow.note("%zu left out, %zu converted, %zu repaired", changes[CHANGE_LEFT_OUT],
                                changes[CHANGE_CONVERTED], changes[CHANGE_REPAIRED]);
    for (size_t i = 0; aasx && i < aasx->package->part_count; i++)
        files +=
            aasx->package->parts[i].role == ROLE_ATTACHMENT || aasx->package->parts[i].role == ROLE_THUMBNAIL;
    if (files && !flow_writes_package(&job->flow.options))
        job->options->flow.note(
            "only the model is written, without the package's %zu other file%s; -o OUT.aasx keeps all", files,
            files == 1 ? "" : "s");
}

static bool lacks_asset_id(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].rule == RULE_AASD_131)
            return true;
    return false;
}

static bool convert_source(struct conversion *job, struct error *error)
{
    struct flow *flow = &job->flow;
    const bool is_package = flow_writes_package(&flow->options);
    struct document first = {0};

    if (!source_peek(flow->source, &first, error))
        return false;
    job->source = first.versions;
    if (!choose_targets(job, error) || !prepare(job, error))
        return false;
    if (flow->options.format == FORMAT_NOT_CHOSEN && !is_package)
        flow->options.format = FORMAT_JSON;
    flow->options.scrutiny = CHECK_RESULT;
    flow->options.advice = !job->repairs              ? "try --repair"
                           : flow->targets & V1_AND_2 ? "more can be repaired with --metamodel 3.0"
                                                      : "mend the input, since --repair would have to guess";
    flow->notices.lists_all_losses = true;
    job->portability = (struct portability){.editor = &job->editor,
                                            .is_thorough = flow->options.portable,
                                            .is_repacked = flow->source->aasx && is_package,
                                            .packed_path = packed_path};
    if (!walk(job, true, true, error))
        return false;
    if (job->repairs && lacks_asset_id(&flow->findings))
        flow->options.advice = "mend the input, since --repair would have to guess: "
                               "aas-set FILE '*#assetInformation.globalAssetId=ID' gives the asset its id";
    if (!flow_finish(flow, error))
        return false;
    sum_up(job, flow->written);
    return true;
}

bool convert(const char *path, const struct convert_options *options, struct error *error)
{
    struct conversion job = {.options = options};
    const bool done = flow_start(&job.flow, &options->flow, error) && flow_open(&job.flow, path, error) &&
                      convert_source(&job, error);

    flow_free(&job.flow);
    id_register_free(&job.ids);
    repair_free(&job.repair);
    inventory_free(&job.inventory);
    editor_free(&job.editor);
    return done;
}
