/* What the signatures leave out. */
#include "base/escape.h"
#include "base/memory.h"
#include "package/aasx.h"
#include "package/signature/inspection.h"

#include <stdlib.h>

struct survey {
    struct inspection *job;
    const struct cover *covers;
    bool *is_used;           /* for each part: a relationship leads there that is not about signatures */
    struct verdict *verdict; /* NULL where gaps are only counted */
    size_t gaps;
};

struct cover *covers_new(const struct package *package)
{
    return xcalloc(package->part_count + 1, sizeof(struct cover));
}

void covers_merge(const struct inspection *job, struct cover *all, const struct cover *more)
{
    for (size_t i = 0; i < job->package->part_count; i++) {
        all[i].whole = all[i].whole || more[i].whole;
        if (!more[i].selected)
            continue;

        const size_t count = job->notes[i].held->count;

        if (!all[i].selected)
            all[i].selected = xcalloc(count + 1, sizeof *all[i].selected);
        for (size_t j = 0; j < count; j++)
            all[i].selected[j] = all[i].selected[j] || more[i].selected[j];
    }
}

void covers_free(const struct package *package, struct cover *covers)
{
    for (size_t i = 0; i < package->part_count; i++)
        free(covers[i].selected);
    free(covers);
}

/* Whether it is a step on the way from the package to the origin, a signature and its certificates. */
static bool leads_to_apparatus(const struct inspection *job, const struct relationships *list,
                               const struct relationship *link)
{
    const struct part *source = job->notes[part_index(list->file)].source;

    if (!link->part || link->external)
        return false;
    switch (relation_of(link->type)) {
    case RELATION_SIGNATURE_ORIGIN:
        return !source && link->part == job->origin;
    case RELATION_SIGNATURE:
        return source == job->origin && job->notes[part_index(link->part)].is_signature;
    case RELATION_CERTIFICATE:
        return source && job->notes[part_index(source)].is_signature &&
               job->notes[part_index(link->part)].is_apparatus;
    default:
        return false;
    }
}

static bool *find_used_parts(const struct inspection *job)
{
    bool *is_used = xcalloc(job->package->part_count + 1, sizeof *is_used);

    for (size_t i = 0; i < job->package->part_count; i++) {
        const struct relationships *list = job->notes[i].held;

        for (size_t j = 0; list && j < list->count; j++)
            if (list->items[j].part && !leads_to_apparatus(job, list, &list->items[j]))
                is_used[part_index(list->items[j].part)] = true;
    }
    return is_used;
}

static void add_part_gap(struct survey *survey, enum concern concern, const struct part *part,
                         const char *message)
{
    survey->gaps++;
    if (survey->verdict)
        verdict_add(survey->verdict, concern, part->name, "%s", message);
}

static void add_link_gap(struct survey *survey, const struct part *file, const struct relationship *link,
                         const char *message)
{
    struct verdict *verdict = survey->verdict;

    survey->gaps++;
    if (!verdict)
        return;
    verdict_add(verdict, CONCERN_NOT_COVERED, file->name, "the relationship %s to %s %s",
                quote(link->id).text, quote(link->target).text, message);
    verdict->remarks[verdict->remark_count - 1].relationship = arena_keep(&verdict->strings, link->id);
}

static void survey_relationships(struct survey *survey, const struct relationships *list)
{
    const struct cover *cover = &survey->covers[part_index(list->file)];

    if (!list->count && !cover->whole && !cover->selected)
        add_part_gap(survey, CONCERN_NOT_COVERED, list->file, "the part is not signed");
    for (size_t i = 0; i < list->count; i++) {
        const struct relationship *link = &list->items[i];

        if (!cover_has_relationship(cover, i) && !leads_to_apparatus(survey->job, list, link))
            add_link_gap(survey, list->file, link, "is not signed");
        /* Otherwise removing a part that is not signed would make the cover look whole. */
        else if (!link->part && !link->external && !survey->job->verdict->counts[CONCERN_REMOVED])
            add_link_gap(survey, list->file, link, "leads to no part; one may have been removed");
    }
}

static void survey_part(struct survey *survey, const struct part *part)
{
    const size_t index = part_index(part);
    const struct part_notes *notes = &survey->job->notes[index];
    const bool is_stray = part->role == ROLE_ORPHAN || (part->role == ROLE_RELATIONSHIPS && !notes->held);

    if (part == part->package->content_types || (notes->is_apparatus && !survey->is_used[index]))
        return;
    if (notes->held)
        survey_relationships(survey, notes->held);
    else if (!survey->covers[index].whole && is_stray)
        add_part_gap(survey, CONCERN_ADDED, part,
                     "the part is not signed and no relationship leads to it, so it was added after signing");
    else if (!survey->covers[index].whole)
        add_part_gap(survey, CONCERN_NOT_COVERED, part,
                     "the part is not signed, and may have been changed or added after signing");
    else if (is_stray && survey->verdict)
        verdict_add(survey->verdict, CONCERN_ORPHAN, part->name,
                    "the part is signed, but no relationship leads to it");
}

bool covers_are_complete(struct inspection *job, const struct cover *covers, bool report)
{
    struct survey survey = {job, covers, find_used_parts(job), report ? job->verdict : NULL, 0};

    for (size_t i = 0; i < job->package->part_count; i++)
        survey_part(&survey, &job->package->parts[i]);
    free(survey.is_used);
    return !survey.gaps;
}
