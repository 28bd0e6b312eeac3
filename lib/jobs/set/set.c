#include "jobs/set/set.h"

#include "base/memory.h"
#include "base/output.h"
#include "check/template/set.h"
#include "jobs/set/change.h"
#include "jobs/set/files.h"
#include "jobs/set/requests.h"

#include <stdlib.h>

static void end_part(struct set_job *job)
{
    job->loses_content |=
        (job->part_has_changed || !job->amends_package) && job->flow.notices.losses > job->losses_before_part;
    job->losses_before_part = job->flow.notices.losses;
    job->part_has_changed = false;
}

static bool begin(void *context, const struct document *document, struct error *error)
{
    struct set_job *job = context;

    (void)error;
    if (!job->part_number)
        job->format = document->format;
    if (!job->part_number || job->part != job->flow.source->part) {
        end_part(job);
        job->part_number++;
    }
    job->part = job->flow.source->part;
    job->schema = document->schema;
    job->has_environment |= document->class == CLASS_ENVIRONMENT;
    job->trail.ignores_case = document->versions & V1_AND_2;
    return true;
}

static bool survey(void *context, const struct document *document, struct node *item)
{
    struct set_job *job = context;

    (void)document;
    job->item_number++;
    requests_survey(job, item);
    files_count(job, item);
    return false;
}

static bool change(void *context, const struct document *document, struct node *item)
{
    struct set_job *job = context;

    job->item_number++;
    return change_item(job, document, item);
}

static bool choose_output(struct set_job *job, bool is_in_place, struct error *error)
{
    struct flow *flow = &job->flow;
    const struct aasx *aasx = flow->source->aasx;
    const int wanted = flow->options.format;

    if (is_in_place) {
        flow->options.packs = aasx != NULL;
        flow->options.is_never_package = !aasx;
        flow->options.format = wanted == FORMAT_NOT_CHOSEN ? (int)job->format : wanted;
    }
    if (job->options->attachments.count && !flow_writes_package(&flow->options))
        return error_set(error, STATUS_UNUSABLE, "--attach needs a package to write; add -o FILE.aasx");
    flow->options.keeps_roots = !job->has_environment && (job->amends_package || (is_in_place && !aasx)) &&
                                (job->format == FORMAT_JSON || wanted != FORMAT_JSON) &&
                                (job->format == FORMAT_XML || wanted != FORMAT_XML);
    flow->options.scrutiny = CHECK_CHANGE;
    for (size_t i = 0; aasx && i < aasx->package->part_count; i++)
        name_claims_record(&job->part_names, aasx->package->parts[i].name);
    if (job->amends_package)
        flow_amend_package(flow);
    return true;
}

static bool look(struct set_job *job, bool is_in_place, struct error *error)
{
    struct flow *flow = &job->flow;
    struct source *source = flow->source;
    struct document first = {0};

    if (source->aasx && (is_in_place || flow_writes_package(&flow->options))) {
        if (flow->options.format != FORMAT_NOT_CHOSEN && !source_peek(source, &first, error))
            return false;
        job->amends_package =
            flow->options.format == FORMAT_NOT_CHOSEN || flow->options.format == (int)first.format;
        job->namings = xcalloc(source->aasx->package->part_count + 1, sizeof *job->namings);
        source->keeps_copies = job->amends_package;
    }
    if (!flow_look(flow, &(struct step){.context = job, .begin = begin, .item = survey}, error))
        return false;
    requests_settle(job);
    job->item_number = job->part_number = 0;
    return true;
}

static bool write_result(struct set_job *job, bool is_in_place, struct error *error)
{
    if (!flow_write(&job->flow, &(struct step){.context = job, .begin = begin, .item = change}, error))
        return false;
    end_part(job);
    if (job->refusals)
        return error_set(error, status_worst(job->status, STATUS_INVALID),
                         "nothing was written: %zu change%s cannot be made", job->refusals,
                         job->refusals == 1 ? "" : "s");
    if (is_in_place && job->loses_content && !job->options->flow.force)
        job->flow.veto = "the input would lose what is left out above; write to another file, or use --force";
    return flow_finish(&job->flow, error);
}

static bool load_templates(struct set_job *job, struct error *error)
{
    const struct set_options *options = job->options;

    if (options->templates.count)
        job->templates =
            template_set_load_whole(&options->templates, options->flow.limits, options->flow.note, error);
    return job->templates || !options->templates.count;
}

bool set_in_file(const char *path, const struct set_options *options, struct error *error)
{
    struct set_job job = {.options = options};
    const bool is_in_place = output_would_replace(options->flow.output, path);
    const bool done = flow_start(&job.flow, &options->flow, error) && flow_open(&job.flow, path, error) &&
                      requests_read(&job, error) && load_templates(&job, error) &&
                      look(&job, is_in_place, error) && choose_output(&job, is_in_place, error) &&
                      write_result(&job, is_in_place, error);

    flow_free(&job.flow);
    requests_free(&job);
    if (job.templates)
        template_set_free(job.templates);
    free(job.namings);
    map_free(&job.removed_submodels);
    map_free(&job.targets_by_text);
    name_claims_free(&job.part_names);
    path_trail_free(&job.trail);
    arena_free(&job.arena);
    arena_free(&job.lasting);
    return done;
}
