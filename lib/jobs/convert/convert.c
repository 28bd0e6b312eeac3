/* Decides which walks over the input a conversion needs, and whether its result is written. */
#include "base/text.h"
#include "jobs/convert/conversion.h"

/* What the start of the first document shows. */
struct first_look {
    version_set versions;
    enum format format;
};

static bool note_and_stop(void *context, const struct document *document, struct error *error)
{
    *(struct first_look *)context = (struct first_look){document->versions, document->format};
    return error_set(error, STATUS_OK, "seen enough");
}

static bool choose_targets(struct conversion *job, struct error *error)
{
    const enum version wanted = job->options->version;

    if (wanted & V1_AND_2 && wanted != job->source)
        return error_set(error, STATUS_UNUSABLE,
                         "%s is metamodel %s, and cannot be converted to %s; choose one of %s",
                         input_name(job->replay.source.input),
                         job->source == V3_X ? "3.x" : version_names(job->source).text, version_name(wanted),
                         version_names(V3_X | (job->source & V1_AND_2)).text);
    job->targets = wanted ? wanted : job->source & RELEASE_CANDIDATES ? V3_0 : job->source;
    if (job->targets & V1_AND_2 && (job->options->portable || job->options->language))
        return error_set(error, STATUS_UNUSABLE, "%s is metamodel %s, and %s is for 3.x; add --metamodel 3.0",
                         input_name(job->replay.source.input), version_names(job->source).text,
                         job->options->portable ? "--portable" : "--lang");
    return true;
}

static const char *packed_path(void *context, const struct node *path)
{
    const struct conversion *job = context;

    return job->destination ? destination_new_value(job->destination, path) : NULL;
}

static bool walk_and_check(struct conversion *job, struct error *error)
{
    findings_free(&job->findings);
    job->checker = checker_new(&(struct check_options){.portable = job->options->portable && job->destination,
                                                       .context = job,
                                                       .replace_path = packed_path},
                               &job->findings);

    const bool done = conversion_walk(job, error);

    checker_finish(job->checker);
    job->checker = NULL;
    return done;
}

/* A repair needs one version to aim at, and JSON names none. That with the fewest errors is the nearest. */
static bool prepare(struct conversion *job, struct error *error)
{
    if (job->options->repair && job->targets == V3_X) {
        if (!walk_and_check(job, error))
            return false;
        job->targets = job->findings.version ? job->findings.version : V3_0;
    }
    job->repairs = job->options->repair;
    if ((job->repairs || job->options->portable || (job->source & BEFORE_V3 && job->targets & V3_X)) &&
        !conversion_walk(job, error))
        return false;
    job->inventory.is_complete = true;
    return true;
}

static void sum_up(const struct conversion *job, enum version version)
{
    const size_t *changes = job->changes;
    const struct aasx *aasx = job->replay.source.aasx;
    const size_t languages = job->portability.respelt_languages;
    size_t files = 0;

    if (job->source & BEFORE_V3 && version & V3_X)
        job->options->note(
            "upgraded from %s to %s%s", version_name(oldest_version(job->source)), version_name(version),
            job->source == V3_RC02
                ? ""
                : ", which has no empty lists, no idType, local or parent, and no kind for each element");
    if (languages)
        job->options->note("%zu language tag%s now spelt in the usual way, such as \"de\" for \"DE\"",
                           languages, languages == 1 ? " is" : "s are");
    if (changes[CHANGE_LEFT_OUT] || changes[CHANGE_CONVERTED] || changes[CHANGE_REPAIRED])
        job->options->note("%zu left out, %zu converted, %zu repaired", changes[CHANGE_LEFT_OUT],
                           changes[CHANGE_CONVERTED], changes[CHANGE_REPAIRED]);
    for (size_t i = 0; aasx && i < aasx->package->part_count; i++)
        files +=
            aasx->package->parts[i].role == ROLE_ATTACHMENT || aasx->package->parts[i].role == ROLE_THUMBNAIL;
    if (files && !destination_is_package(job->options->output))
        job->options->note(
            "only the model is written, without the package's %zu other file%s; -o OUT.aasx keeps all", files,
            files == 1 ? "" : "s");
}

/* Warnings are for aas-validate to give, but for what --portable had to leave. */
static bool is_told(const struct rule_entry *rule)
{
    return rule->severity == SEVERITY_ERROR || text_starts_with(rule->name, "portable-");
}

static bool judge(struct conversion *job, enum version version, struct error *error)
{
    const size_t errors = job->findings.tally.errors;

    findings_sort(&job->findings);
    for (size_t i = 0; i < job->findings.count; i++)
        if (is_told(&rule_catalogue[job->findings.items[i].rule]))
            notice_finding(&job->notices, &job->findings.items[i]);
    if (!errors || job->options->force)
        return true;
    return error_set(error, STATUS_INVALID,
                     "nothing was written: the result would have %zu error%s under %s; %s, or write it "
                     "anyway with --force",
                     errors, errors == 1 ? "" : "s", version_name(version),
                     job->repairs && version & V1_AND_2 ? "more can be repaired with --metamodel 3.0"
                     : job->repairs                     ? "mend the input, since --repair would have to guess"
                                                        : "try --repair");
}

static bool convert_source(struct conversion *job, struct error *error)
{
    const struct convert_options *options = job->options;
    struct first_look first = {0};

    if (!replay_walk(&job->replay, &(struct document_handler){.context = &first, .begin = note_and_stop},
                     error) &&
        error->status != STATUS_OK)
        return false;
    job->source = first.versions;
    if (!choose_targets(job, error) || !prepare(job, error))
        return false;

    const bool is_own_format = !options->format_is_chosen && destination_is_package(options->output);
    const enum format own_format = job->replay.source.aasx ? first.format : FORMAT_XML;
    const struct destination_options destination = {
        options->output, is_own_format ? own_format : options->format, .keep_unnamed_files = true};

    job->portability = (struct portability){.draft = &job->draft,
                                            .is_thorough = options->portable,
                                            .is_repacked = job->replay.source.aasx &&
                                                           destination_is_package(options->output),
                                            .packed_path = packed_path};
    job->destination = destination_open(&destination, &job->replay.source, &job->notices, error);
    if (!job->destination || !walk_and_check(job, error))
        return false;

    const struct findings *findings = &job->findings;
    const enum version version = findings->valid_under ? oldest_version(findings->valid_under)
                                 : findings->version   ? findings->version
                                                       : oldest_version(job->targets);

    if (!judge(job, version, error) || !destination_commit(job->destination, version, error))
        return false;
    notices_close(&job->notices);
    sum_up(job, version);
    return true;
}

bool convert(const char *path, const struct convert_options *options, struct error *error)
{
    struct conversion job = {
        .options = options,
        .notices = {.note = options->note, .lists_all_losses = true, .flood = options->flood}};

    if (!replay_open(&job.replay, path, &options->limits, error))
        return false;

    const bool done = convert_source(&job, error);

    notices_close(&job.notices);
    destination_free(job.destination);
    findings_free(&job.findings);
    id_register_free(&job.ids);
    repair_free(&job.repair);
    inventory_free(&job.inventory);
    draft_free(&job.draft);
    replay_close(&job.replay);
    return done;
}
