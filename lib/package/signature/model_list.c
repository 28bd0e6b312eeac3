/* A signature fixes the list of models by covering the relationships of the origin part. But readers also
   take a model that is related from elsewhere, and a narrow signature leaves room for that. */
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"
#include "package/signature/inspection.h"

#include <stdlib.h>

/* A model of metamodel 1.0 or 2.0 may get split parts. */
enum listing { UNLISTED, LISTED, LISTED_AND_MAY_BE_SPLIT };

static bool is_signed(const struct cover *covers, const struct relationships *list, size_t index)
{
    return cover_has_relationship(&covers[part_index(list->file)], index);
}

/* By its name, since the origin part itself may be unsigned, and gone. */
static const struct part *list_of_origin(const struct package *package, const struct relationship *link)
{
    if (link->part)
        return link->part->relationships.file;

    char *origin = part_name_resolve("/", link->target);
    char *name = relationships_name(origin);
    const struct part *file = package_find(package, NULL, name, NULL);

    free(name);
    free(origin);
    return file;
}

/* The relationships part that holds the list, where both it and the way to it are signed; otherwise NULL. */
static const struct part *find_fixed_list(const struct package *package, const struct cover *covers)
{
    const struct relationships *root = &package->relationships;

    for (size_t i = 0; i < root->count; i++) {
        const struct part *file =
            relation_of(root->items[i].type) == RELATION_ORIGIN && is_signed(covers, root, i)
                ? list_of_origin(package, &root->items[i])
                : NULL;

        if (file && covers[part_index(file)].whole)
            return file;
    }
    return NULL;
}

/* Returns how each part is listed. */
static enum listing *check_listed_models(struct inspection *job, const struct part *file)
{
    const struct relationships *list = job->notes[part_index(file)].held;
    enum listing *listings = xcalloc(job->package->part_count, sizeof *listings);
    const bool is_news = !job->verdict->counts[CONCERN_REMOVED];

    if (!list && is_news)
        verdict_add(job->verdict, CONCERN_REMOVED, file->name,
                    "the list of models is signed, but its origin part is not in the package");
    for (size_t i = 0; list && i < list->count; i++) {
        const struct relationship *link = &list->items[i];

        if (relation_of(link->type) != RELATION_MODEL)
            continue;
        if (link->part)
            listings[part_index(link->part)] = text_equals(link->type, relation_type(RELATION_MODEL, true))
                                                   ? LISTED_AND_MAY_BE_SPLIT
                                                   : LISTED;
        else if (is_news && !link->external)
            verdict_add(job->verdict, CONCERN_REMOVED, file->name,
                        "the list of models is signed, but %s is not in the package",
                        quote(link->target).text);
    }
    return listings;
}

/* A second way to a listed model brings nothing new, nor does a split part whose bytes are signed. */
static bool adds_a_model(const struct relationship *link, const struct part *source,
                         const struct cover *covers, const enum listing *listings)
{
    const enum relation relation = relation_of(link->type);
    const enum listing of_source = source ? listings[part_index(source)] : UNLISTED;

    if (link->part && listings[part_index(link->part)] != UNLISTED)
        return false;
    if (relation != RELATION_MODEL_SPLIT)
        return relation == RELATION_MODEL;
    return of_source != LISTED_AND_MAY_BE_SPLIT && !(link->part && covers[part_index(link->part)].whole);
}

static void check_unsigned_links(struct inspection *job, const struct cover *covers,
                                 const struct part_notes *notes, const enum listing *listings)
{
    const struct relationships *list = notes->held;

    for (size_t i = 0; i < list->count; i++)
        if (adds_a_model(&list->items[i], notes->source, covers, listings) && !is_signed(covers, list, i))
            verdict_add(job->verdict, CONCERN_ADDED, list->file->name,
                        "the list of models is signed, but an unsigned relationship adds %s",
                        quote(list->items[i].target).text);
}

void check_model_list(struct inspection *job, const struct cover *covers)
{
    const struct part *file = find_fixed_list(job->package, covers);

    if (!file)
        return;

    enum listing *listings = check_listed_models(job, file);

    for (size_t i = 0; i < job->package->part_count; i++)
        if (job->notes[i].held)
            check_unsigned_links(job, covers, &job->notes[i], listings);
    free(listings);
}
