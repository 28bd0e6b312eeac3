#include "jobs/filter/filter.h"

#include "base/memory.h"
#include "jobs/filter/job.h"

#include <stdlib.h>

static bool begin(void *context, const struct document *document, struct error *error)
{
    return source_admit(&((struct job *)context)->outline.versions, document, error);
}

static bool is_identifiable(const struct document *document, const struct node *item)
{
    return node_is_a(item, CLASS_IDENTIFIABLE) &&
           (item->parent ? is_described(item)
                         : schema_list_of(document->schema, (enum model_class)item->class) != NULL);
}

static bool survey(void *context, const struct document *document, struct node *item)
{
    if (is_identifiable(document, item))
        survey_item(context, item);
    return false;
}

static bool follow_links(void *context, const struct document *document, struct node *item)
{
    if (is_identifiable(document, item))
        link_referable(context, item);
    return false;
}

static void doubt_rules(void *context, const struct flaw *flaw)
{
    struct job *job = context;

    if (job->options->role && flaw->content_lost &&
        node_ancestor(flaw->node, CLASS_POLICY_ADMINISTRATION_POINT))
        refuse_rule(job, flaw->node, "this part of the XML", "cannot be read");
}

static bool prune(void *context, const struct document *document, struct node *item)
{
    struct job *job = context;

    if (is_identifiable(document, item))
        return prune_item(job, item);
    notice_loss(&job->flow.notices, item, "it is no shell, submodel or concept description");
    return false;
}

static bool drop_rest(void *context, const struct document *document, struct node *root)
{
    (void)document;
    node_foreach (member, root)
        if (!is_described(member))
            tell_undescribed(context, member);
    return false;
}

static bool read_input(struct job *job, const struct step *step, bool writes, struct error *error)
{
    const char *name = input_name(job->flow.source->input);

    job->cursor = job->outline.first;
    if (!(writes ? flow_write : flow_look)(&job->flow, step, error))
        return false;
    if (job->has_changed || job->cursor)
        return error_set(error, STATUS_UNUSABLE, "%s changed while it was read; try again", name);
    if (job->outline.extra_steps > MOST_EXTRA_STEPS)
        return error_set(error, STATUS_INVALID,
                         "%s repeats ids or idShorts so often that its references cannot be followed; "
                         "aas-validate lists them",
                         name);
    return true;
}

static bool plan(struct job *job, struct error *error)
{
    const struct filter_options *options = job->options;
    const bool removes_referables = job->pattern_count || options->view || options->role || options->prune;
    const struct step surveying = {.context = job, .begin = begin, .item = survey, .flaw = doubt_rules};
    const struct step linking = {.context = job, .item = follow_links, .flaw = doubt_rules};

    if (!read_input(job, &surveying, false, error) || !survey_finish(job, error))
        return false;
    if (removes_referables && (!read_input(job, &linking, false, error) || !links_finish(job, error)))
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

static bool write_output(struct job *job, struct error *error)
{
    job->flow.options.drops_unnamed_files = true;
    job->flow.options.omits_extras = omits_extras(job);
    if (!read_input(job, &(struct step){.context = job, .item = prune, .rest = drop_rest}, true, error))
        return false;
    prune_finish(job);
    return flow_finish(&job->flow, error);
}

static void free_job(struct job *job)
{
    flow_free(&job->flow);
    outline_free(&job->outline);
    free(job->hits.items);
    free(job->patterns);
    free(job->languages_seen);
    buffer_free(&job->scratch);
    path_trail_free(&job->trail);
    string_list_free(&job->offered_views);
    string_list_free(&job->offered_roles);
    arena_free(&job->new_texts);
    map_free(&job->files);
}

bool filter_file(const char *path, const struct filter_options *options, struct error *error)
{
    struct job job = {.options = options};

    job.languages_seen = xcalloc(options->languages.count + 1, sizeof *job.languages_seen);
    survey_start(&job);

    const bool done = flow_start(&job.flow, &options->flow, error) && flow_open(&job.flow, path, error) &&
                      plan(&job, error) && write_output(&job, error);

    free_job(&job);
    return done;
}
