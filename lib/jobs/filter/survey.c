/* The first reading: makes the outline, and marks what the patterns match. */
#include "base/memory.h"
#include "base/text.h"
#include "jobs/filter/job.h"

#include <stdlib.h>

enum { LONGEST_ROLE = 1000 };

struct pattern_use {
    const char *text;
    enum mark mark;
    bool has_matched;
};

static void match_patterns(struct job *job, struct entry *entry, const struct node *node)
{
    job->trail.ignores_case = !(job->outline.versions & V3_X);
    for (struct pattern_use *pattern = job->patterns; pattern < job->patterns + job->pattern_count;
         pattern++) {
        if (path_names(&job->trail, pattern->text, node)) {
            pattern->has_matched = true;
            entry->marks |= (uint16_t)pattern->mark;
        }
    }
}

/* AASd-138 for a list. A list that has nothing to lose is not affected. */
static bool needs_child(const struct job *job, const struct node *node)
{
    return node->class == CLASS_SUBMODEL_ELEMENT_LIST && job->outline.versions & VERSIONS_FROM(V3_2) &&
           node_first(node_list(node, FIELD_VALUE)) &&
           (node_ancestor(node, CLASS_OPERATION_VARIABLE) ||
            node_says(node_field(node_ancestor(node, CLASS_SUBMODEL), FIELD_KIND), "Template"));
}

static bool names_thumbnail(const struct job *job, const struct node *node)
{
    const struct source *source = job->flow.source;

    return node_text(node) && node->row->type == TYPE_PATH && source->aasx && source->aasx->thumbnail &&
           package_find(source->aasx->package, source->part, node->text, NULL) == source->aasx->thumbnail;
}

static void survey_referable(struct job *job, struct entry *parent, const struct node *node,
                             bool in_submodel);

static void survey_content(struct job *job, struct entry *owner, const struct node *container,
                           bool in_submodel)
{
    node_foreach (node, container) {
        if (!is_described(node) || node->field == FIELD_SECURITY)
            continue;
        if (has_entry(node))
            survey_referable(job, owner, node, in_submodel);
        else if (names_thumbnail(job, node))
            owner->marks |= MARK_THUMBNAIL;
        else
            survey_content(job, owner, node, in_submodel);
    }
}

static void survey_referable(struct job *job, struct entry *parent, const struct node *node, bool in_submodel)
{
    struct entry *entry = outline_add(&job->outline, parent, node);
    const struct node *value = node_field(node, FIELD_VALUE);
    const size_t lengths[] = {job->trail.by_index.length, job->trail.by_name.length};

    if (job->options->role && node->class == CLASS_PROPERTY && value && value->kind > NODE_ARRAY &&
        value->kind != NODE_NULL && value->length <= LONGEST_ROLE)
        entry->value = arena_copy(&job->outline.arena, value->text, value->length);
    if (needs_child(job, node))
        entry->marks |= MARK_NEEDS_CHILD;
    if (in_submodel && job->pattern_count) {
        entry_add_step(&job->trail.by_index, entry, false);
        entry_add_step(&job->trail.by_name, entry, true);
        match_patterns(job, entry, node);
    }
    survey_content(job, entry, node, in_submodel);
    entry->last = job->outline.last;
    buffer_set_length(&job->trail.by_index, lengths[0]);
    buffer_set_length(&job->trail.by_name, lengths[1]);
}

void survey_item(struct job *job, const struct node *item)
{
    survey_referable(job, NULL, item, item->class == CLASS_SUBMODEL);
}

static void add_patterns(struct job *job, const struct string_list *texts, enum mark mark)
{
    for (size_t i = 0; i < texts->count; i++)
        job->patterns[job->pattern_count++] = (struct pattern_use){texts->items[i], mark, false};
}

void survey_start(struct job *job)
{
    const struct filter_options *options = job->options;

    job->patterns = xcalloc(options->keep.count + options->drop.count + 1, sizeof *job->patterns);
    add_patterns(job, &options->keep, MARK_KEEP);
    add_patterns(job, &options->drop, MARK_DROP);
}

/* The path that differs by a typing error, or only by what comes before it. The caller frees it. */
static char *nearest_path(struct job *job, const char *text)
{
    char *anywhere = xasprintf("*.%s", text);
    struct suggestion suggestion = {.word = text};
    struct buffer *path = &job->scratch;
    char *best = NULL;

    for (const struct entry *entry = job->outline.first; entry; entry = entry->next) {
        if (entry->class != CLASS_SUBMODEL && !entry_is_a(entry, CLASS_SUBMODEL_ELEMENT))
            continue;
        buffer_clear(path);
        entry_add_path(path, entry);
        suggestion_offer(&suggestion, buffer_text(path));
        if (suggestion.best == buffer_text(path) ||
            (!best && text_fits_stars(anywhere, buffer_text(path), true))) {
            free(best);
            best = xstrdup(buffer_text(path));
            suggestion.best = suggestion.best ? best : NULL;
        }
    }
    free(anywhere);
    return best;
}

bool survey_finish(struct job *job, struct error *error)
{
    bool all_matched = true;

    resolve_prepare(&job->outline);
    for (const struct pattern_use *pattern = job->patterns; pattern < job->patterns + job->pattern_count;
         pattern++) {
        if (pattern->has_matched)
            continue;

        char *near = nearest_path(job, pattern->text);

        if (!all_matched)
            job->options->flow.note("%s", error->message);
        all_matched =
            error_set(error, STATUS_INVALID, "--%s %s matches nothing, so nothing was written; %s%s%s",
                      pattern->mark == MARK_KEEP ? "keep" : "drop", quote(pattern->text).text,
                      near ? "did you mean " : "aas-show --flat lists the paths",
                      near ? quote(near).text : "", near ? "?" : "");
        free(near);
    }
    return all_matched;
}
