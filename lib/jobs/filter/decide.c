/* Settles what stays, from the marks and the links of the outline alone. */
#include "base/memory.h"
#include "jobs/filter/job.h"

#include <stdlib.h>

/* Entries whose consequences are still to be drawn. Chains of references can be too long for recursion. */
struct agenda {
    struct entry **items;
    size_t count;
    size_t capacity;
};

static void mark_once(struct agenda *agenda, struct entry *entry, enum mark mark)
{
    if (entry->marks & mark)
        return;
    entry->marks |= (uint16_t)mark;
    agenda->items = grow_array(agenda->items, &agenda->capacity, agenda->count + 1, sizeof(struct entry *));
    agenda->items[agenda->count++] = entry;
}

static void inherit(struct entry *entry, const struct entry *above)
{
    unsigned inherited = MARK_KEEP | MARK_DROP | MARK_IN_VIEW | MARK_DENY;

    if (!(entry->marks & MARK_DOUBT))
        inherited |= MARK_ALLOW;
    entry->marks |= (uint16_t)(above->marks & inherited);
}

static void inherit_from_above(const struct outline *outline)
{
    for (const struct entry *shell = outline->first; shell; shell = shell->last->next)
        for (const struct link *link = shell->links; link && shell->class == CLASS_ASSET_ADMINISTRATION_SHELL;
             link = link->next)
            if (link->kind == LINK_SUBMODEL || link->kind == LINK_FRAME)
                inherit(link->to, shell);
    for (struct entry *entry = outline->first; entry; entry = entry->next)
        if (entry->parent)
            inherit(entry, entry->parent);
}

static bool is_wanted(const struct filter_options *options, const struct entry *entry)
{
    const bool is_listing = entry->class == CLASS_VIEW || entry->class == CLASS_CONCEPT_DICTIONARY;

    return (!options->keep.count || entry->marks & MARK_KEEP || is_listing) &&
           (!options->view || entry->marks & MARK_IN_VIEW || entry->class == CLASS_CONCEPT_DICTIONARY) &&
           (!options->role || entry->marks & MARK_ALLOW);
}

static void withdraw_support(struct agenda *agenda, struct entry *frame)
{
    if (!--frame->support && (frame->marks & MARK_NEEDS_CHILD || !(frame->marks & MARK_WANTED)))
        mark_once(agenda, frame, MARK_REMOVED);
}

static void draw_consequences(struct agenda *agenda, const struct entry *removed)
{
    entry_foreach_child (child, removed)
        mark_once(agenda, child, MARK_REMOVED);
    if (entry_is_a(removed, CLASS_SUBMODEL_ELEMENT) && removed->parent)
        withdraw_support(agenda, removed->parent);
    for (const struct link *link = removed->links; link; link = link->next) {
        if (link->kind == LINK_FRAME)
            withdraw_support(agenda, link->to);
        else if (link->kind == LINK_DEPENDANT)
            mark_once(agenda, link->to, MARK_REMOVED);
    }
}

static void remove_unwanted(const struct job *job, struct agenda *agenda)
{
    for (struct entry *entry = job->outline.first; entry; entry = entry->next) {
        if (is_wanted(job->options, entry))
            entry->marks |= MARK_WANTED;
        if (entry->parent && entry_is_a(entry, CLASS_SUBMODEL_ELEMENT))
            entry->parent->support++;
    }
    for (struct entry *entry = job->outline.first; entry; entry = entry->next)
        if (entry->marks & (MARK_DROP | MARK_DENY) ||
            (!(entry->marks & MARK_WANTED) && !entry->support && entry->class != CLASS_CONCEPT_DESCRIPTION))
            mark_once(agenda, entry, MARK_REMOVED);
    while (agenda->count)
        draw_consequences(agenda, agenda->items[--agenda->count]);
}

static void mark_concepts_of(const struct job *job, struct agenda *agenda, const struct entry *user,
                             enum mark mark)
{
    const bool is_bare = mark == MARK_USED && loses_side_fields(job, user);

    if (mark == MARK_USED && user->marks & MARK_REMOVED)
        return;
    for (const struct link *link = user->links; link; link = link->next)
        if (link->kind == LINK_CONCEPT || (link->kind == LINK_SIDE_CONCEPT && !is_bare))
            mark_once(agenda, link->to, mark);
}

/* Concept descriptions use others, for units and for the values of lists. */
static void mark_concepts(const struct job *job, struct agenda *agenda, enum mark mark)
{
    for (struct entry *entry = job->outline.first; entry; entry = entry->next) {
        if (entry->class != CLASS_CONCEPT_DESCRIPTION)
            mark_concepts_of(job, agenda, entry, mark);
        else if (entry->marks & MARK_IN_VIEW || (entry->marks & MARK_ALLOW && !job->options->prune))
            mark_once(agenda, entry, mark);
    }
    while (agenda->count)
        mark_concepts_of(job, agenda, agenda->items[--agenda->count], mark);
}

static void settle_concepts(const struct job *job, struct agenda *agenda)
{
    const struct filter_options *options = job->options;
    size_t orphans = 0;

    for (struct entry *entry = job->outline.first; entry; entry = entry->last->next)
        if (entry->class == CLASS_CONCEPT_DESCRIPTION && entry->marks & MARK_DOUBT &&
            !(entry->marks & MARK_ALLOW))
            entry->marks |= MARK_REMOVED;
    mark_concepts(job, agenda, MARK_USED);
    mark_concepts(job, agenda, MARK_ONCE_USED);
    for (struct entry *entry = job->outline.first; entry; entry = entry->last->next) {
        if (entry->class != CLASS_CONCEPT_DESCRIPTION || entry->marks & MARK_USED)
            continue;
        if (options->prune || options->role)
            entry->marks |= MARK_REMOVED;
        else
            orphans += (entry->marks & MARK_ONCE_USED) != 0;
    }
    if (orphans)
        options->flow.note("%zu concept description%s only what was removed; --prune drops %s", orphans,
                           orphans == 1 ? " describes" : "s describe", orphans == 1 ? "it" : "them");
}

static void renumber(const struct entry *list)
{
    uint32_t position = 0;

    entry_foreach_child (child, list)
        if (!(child->marks & MARK_REMOVED))
            child->new_position = position++;
}

static void tell_removal(struct job *job, const struct entry *entry)
{
    buffer_clear(&job->scratch);
    entry_add_path(&job->scratch, entry);
    job->options->flow.note("removed the %s %s", class_name((enum model_class)entry->class),
                            buffer_text(&job->scratch));
}

bool loses_side_fields(const struct job *job, const struct entry *entry)
{
    return job->options->role && !(entry->marks & MARK_ALLOW) && entry->class != CLASS_CONCEPT_DESCRIPTION;
}

void decide(struct job *job)
{
    struct agenda agenda = {0};
    bool is_anything_left = false;

    inherit_from_above(&job->outline);
    remove_unwanted(job, &agenda);
    settle_concepts(job, &agenda);
    free(agenda.items);
    for (const struct entry *entry = job->outline.first; entry; entry = entry->next) {
        if (entry->marks & MARK_REMOVED) {
            if (job->options->verbose)
                tell_removal(job, entry);
            entry = entry->last;
            continue;
        }
        is_anything_left = true;
        if (entry->class == CLASS_SUBMODEL_ELEMENT_LIST)
            renumber(entry);
    }
    if (job->outline.first && !is_anything_left)
        job->options->flow.note("warning: nothing is left of the model");
}
