#include "jobs/filter/filter.h"

#include "base/memory.h"
#include "base/text.h"
#include "check/checker.h"
#include "flow/destination.h"
#include "jobs/filter/job.h"

#include <stdlib.h>

/* One reading of the input. */
struct pass {
    struct job *job;
    void (*visit)(struct job *job, const struct node *item); /* NULL in the one that writes */
    struct destination *destination;
    struct checker *checker; /* finds the version to write, where XML needs one and JSON did not tell */
};

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct job *job = ((struct pass *)context)->job;

    job->notices.input = document->name;
    job->format = document->format;
    return source_admit(&job->outline.versions, document, error);
}

static bool is_identifiable(const struct document *document, const struct node *item)
{
    return node_is_a(item, CLASS_IDENTIFIABLE) &&
           (item->parent ? is_described(item)
                         : schema_list_of(document->schema, (enum model_class)item->class) != NULL);
}

static bool write_item(const struct pass *pass, const struct node *item, struct error *error)
{
    const version_set versions = pass->job->outline.versions;
    const struct node *copy = copy_item(pass->job, item);

    if (copy && pass->checker)
        checker_check_tree(pass->checker, copy, versions);
    return !copy || destination_add(pass->destination, copy, versions, error);
}

static bool on_item(void *context, const struct document *document, const struct node *item,
                    struct error *error)
{
    const struct pass *pass = context;

    if (!is_identifiable(document, item)) {
        if (!pass->visit)
            notice_loss(&pass->job->notices, item, "it is no shell, submodel or concept description");
        return true;
    }
    if (!pass->visit)
        return write_item(pass, item, error);
    pass->visit(pass->job, item);
    return true;
}

static bool on_end(void *context, const struct document *document, const struct node *root,
                   struct error *error)
{
    const struct pass *pass = context;

    (void)error;
    node_foreach (member, !pass->visit && document->class == CLASS_ENVIRONMENT ? root : NULL)
        if (!is_described(member))
            tell_undescribed(pass->job, member);
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    const struct pass *pass = context;

    if (flaw->kind <= FLAW_NOT_AAS)
        return;
    if (!pass->visit)
        notice_flaw(&pass->job->notices, flaw);
    else if (pass->job->options->role && flaw->content_lost &&
             node_ancestor(flaw->node, CLASS_POLICY_ADMINISTRATION_POINT))
        refuse_rule(pass->job, flaw->node, "this part of the XML", "cannot be read");
}

static bool read_input(struct pass *pass, struct error *error)
{
    struct job *job = pass->job;
    const char *name = input_name(job->replay.source.input);

    job->cursor = job->outline.first;

    const bool done = replay_walk(
        &job->replay, &(struct document_handler){pass, on_begin, on_item, on_end, on_flaw}, error);

    job->notices.input = NULL;
    if (done && (job->has_changed || job->cursor))
        return error_set(error, STATUS_UNUSABLE, "%s changed while it was read; try again", name);
    if (done && job->outline.extra_steps > MOST_EXTRA_STEPS)
        return error_set(error, STATUS_INVALID,
                         "%s repeats ids or idShorts so often that its references cannot be followed; "
                         "aas-validate lists them",
                         name);
    return done;
}

static bool plan(struct job *job, struct error *error)
{
    const struct filter_options *options = job->options;
    const bool removes_referables = job->pattern_count || options->view || options->role || options->prune;

    if (!read_input(&(struct pass){.job = job, .visit = survey_item}, error) || !survey_finish(job, error))
        return false;
    if (removes_referables && (!read_input(&(struct pass){.job = job, .visit = link_referable}, error) ||
                               !links_finish(job, error)))
        return false;
    decide(job);
    return true;
}

/* The package's own thumbnail and properties are not in the model, so no list of what to keep can name them.
 */
static bool omits_extras(const struct job *job)
{
    bool omits = job->options->keep.count || job->options->view || job->options->role;

    for (const struct entry *entry = job->outline.first; entry && !omits; entry = entry->next)
        omits = entry->marks & MARK_THUMBNAIL && entry->marks & MARK_REMOVED;
    return omits;
}

static enum format output_format(const struct job *job)
{
    const struct filter_options *options = job->options;

    if (options->format >= 0)
        return (enum format)options->format;
    if (destination_is_package(options->output))
        return job->replay.source.aasx ? job->format : FORMAT_XML;
    return text_equals_ignoring_case(strrchr(options->output, '.'), ".xml") ? FORMAT_XML : FORMAT_JSON;
}

static bool write_output(struct job *job, struct error *error)
{
    const struct destination_options options = {
        .path = job->options->output, .format = output_format(job), .omit_extras = omits_extras(job)};
    const version_set versions = job->outline.versions ? job->outline.versions : V3_X;
    const bool needs_version =
        options.format == FORMAT_XML && versions != (version_set)oldest_version(versions);
    struct findings findings = {0};
    struct pass pass = {
        .job = job,
        .destination = destination_open(&options, &job->replay.source, &job->notices, error),
        .checker = needs_version ? checker_new(&(struct check_options){0}, &findings) : NULL,
    };
    bool done = pass.destination && read_input(&pass, error);

    if (pass.checker)
        checker_finish(pass.checker);
    if (done) {
        copy_finish(job);
        done = destination_commit(pass.destination,
                                  findings.version ? findings.version : oldest_version(versions), error);
    }
    findings_free(&findings);
    destination_free(pass.destination);
    return done;
}

static void free_job(struct job *job)
{
    replay_close(&job->replay);
    outline_free(&job->outline);
    free(job->hits.items);
    free(job->patterns);
    free(job->languages_seen);
    buffer_free(&job->scratch);
    buffer_free(&job->paths[0]);
    buffer_free(&job->paths[1]);
    string_list_free(&job->offered_views);
    string_list_free(&job->offered_roles);
    arena_free(&job->copies);
    map_free(&job->files);
}

bool filter_file(const char *path, const struct filter_options *options, struct error *error)
{
    struct job job = {.options = options, .notices.note = options->note};

    if (!replay_open(&job.replay, path, options->limits, error))
        return false;
    job.languages_seen = xcalloc(options->languages.count + 1, sizeof *job.languages_seen);
    survey_start(&job);

    const bool done = plan(&job, error) && write_output(&job, error);

    free_job(&job);
    return done;
}
