/* The third reading: removes what must go, and mends what would be invalid or give away the rest. */
#include "doc/bind.h"
#include "doc/edit.h"
#include "jobs/filter/job.h"

/* Who names one file. */
struct file_use {
    struct file_use *next;
    const char *path;
    bool is_removed;
    bool is_kept;
};

/* The children of one list or object. */
struct pruning {
    struct job *job;
    const struct entry *owner;
    bool has_texts;                   /* some of which may be in unwanted languages */
    const struct node *indispensable; /* the text that stays all the same */
    bool is_bare;                     /* the side fields go */
    bool is_maimed;                   /* a required field has gone */
};

/* This and the functions like it return whether the node stays. The caller removes it. */
static bool prune_node(struct job *job, const struct entry *owner, struct node *node);

static void note_file(struct job *job, const struct node *node, bool is_kept)
{
    if (!node_text(node) || !node->length || !node->row || node->row->type != TYPE_PATH)
        return;

    struct file_use *use = map_get(&job->files, node->text, node->length);

    if (!use) {
        use = arena_allocate(&job->outline.arena, sizeof *use);
        *use = (struct file_use){.next = job->first_file,
                                 .path = arena_copy(&job->outline.arena, node->text, node->length)};
        job->first_file = use;
        map_add(&job->files, use->path, node->length, use);
    }
    *(is_kept ? &use->is_kept : &use->is_removed) = true;
}

static bool item_stays(void *context, struct node *item)
{
    const struct pruning *list = context;
    const bool is_unwanted = list->has_texts && !is_wanted_text(list->job, item);
    const bool stays =
        (!is_unwanted || item == list->indispensable) && prune_node(list->job, list->owner, item);

    list->job->forced_texts += is_unwanted && stays;
    return stays;
}

static bool prune_list(struct job *job, const struct entry *owner, struct node *list)
{
    const bool has_texts =
        job->options->languages.count && class_is_a(list->row->class, CLASS_ABSTRACT_LANG_STRING);
    const bool was_empty = !list->length;

    edit_filter(list, item_stays,
                &(struct pruning){.job = job,
                                  .owner = owner,
                                  .has_texts = has_texts,
                                  .indispensable = has_texts ? indispensable_text(job, list) : NULL});
    if (list->length || was_empty)
        return true;
    if (has_texts && list->field == FIELD_VALUE)
        job_tell(job, list, "no text is in a language that is kept, so the element has no value now");
    return is_required(job, list->row) && (list->row->flags & ROW_MAY_BE_EMPTY) != ROW_LIST;
}

static bool member_stays(void *context, struct node *member)
{
    struct pruning *object = context;

    if (!(object->is_bare && is_side_field(member)) && prune_node(object->job, object->owner, member))
        return true;
    object->is_maimed |= is_described(member) && is_required(object->job, member->row);
    return false;
}

/* False where the object has lost a field that it cannot be without. */
static bool prune_members(struct job *job, const struct entry *owner, struct node *object, bool is_bare)
{
    struct pruning members = {.job = job, .owner = owner, .is_bare = is_bare};
    const bool had_semantic_id = node_field(object, FIELD_SEMANTIC_ID) != NULL;

    edit_filter(object, member_stays, &members);

    /* AASd-118: supplemental semantic ids need a main one. */
    struct node *lone_ids = had_semantic_id && !node_field(object, FIELD_SEMANTIC_ID)
                                ? edit_field(object, FIELD_SUPPLEMENTAL_SEMANTIC_IDS)
                                : NULL;

    if (lone_ids)
        job_tell(job, lone_ids, "supplementalSemanticIds are removed with the semanticId");
    edit_remove(lone_ids);
    return !members.is_maimed || has_entry(object);
}

static bool prune_reference(struct job *job, const struct entry *owner, struct node *reference)
{
    if (leads_to_removed(job, reference)) {
        tell_cut(job, reference, "it is");
        return false;
    }

    const struct hit hit = job->hits.count == 1 ? job->hits.items[0] : (struct hit){0};
    const bool stays = prune_members(job, owner, reference, false);

    if (stays && node_list(reference, FIELD_KEYS) && hit.entry)
        renumber_keys(job, reference, &hit);
    return stays;
}

/* Says why an element goes that the user did not name, and notes the files that go with it. */
static void pass_removed(struct job *job, const struct entry *entry, const struct node *node)
{
    const bool was_wanted = entry->marks & MARK_WANTED && !(entry->marks & (MARK_DROP | MARK_DENY));

    job->cursor = entry->last->next;
    for (const struct node *inner = node; inner; inner = node_following(inner, node))
        note_file(job, inner, false);
    node_foreach (member, was_wanted ? node : NULL) {
        if (member->class == CLASS_REFERENCE && is_required(job, member->row) &&
            leads_to_removed(job, member)) {
            tell_cut(job, member, "the element is");
            return;
        }
    }
    if (was_wanted && entry->marks & MARK_NEEDS_CHILD)
        job_tell(job, node, "the list has lost the child that it needs here, so it is removed too");
}

static bool prune_referable(struct job *job, struct node *node)
{
    const struct entry *entry = outline_take(&job->cursor, node);
    const bool is_filled_view = node_first(node_list(node, FIELD_CONTAINED_ELEMENTS)) != NULL;

    if (!entry) {
        job->has_changed = true;
        return false;
    }
    if (entry->marks & MARK_REMOVED) {
        pass_removed(job, entry, node);
        return false;
    }
    return prune_members(job, entry, node, loses_side_fields(job, entry)) &&
           (!is_filled_view || node_first(node_list(node, FIELD_CONTAINED_ELEMENTS)));
}

static bool prune_undescribed(struct job *job, const struct node *node)
{
    const struct node *type_name =
        node->row && node->row->type == TYPE_TYPE_NAME ? node_type_name(node) : NULL;

    if (type_name && node->length == 1 && node->first->length == 1)
        return true;
    tell_undescribed(job, node);
    return false;
}

/* A variable of 1.0 has a name and a description, but no entry: it goes with its value, or with its owner's
   own content where it has none. */
static bool prune_variable(struct job *job, const struct entry *owner, struct node *variable)
{
    const bool had_element = has_entry(node_field(variable, FIELD_VALUE));

    if (!prune_members(job, owner, variable, false))
        return false;
    if (had_element)
        return node_field(variable, FIELD_VALUE) != NULL;
    return owner->marks & MARK_WANTED || node_first(node_field(variable, FIELD_VALUE));
}

/* A faulty file may have one text where the list belongs. */
static bool is_unwanted_lone_text(struct job *job, const struct node *node)
{
    return node_is_a(node, CLASS_ABSTRACT_LANG_STRING) && node->parent->kind == NODE_OBJECT &&
           !is_required(job, node->row) && !is_wanted_text(job, node);
}

/* `owner` is NULL inside security, whose referables have no entries. */
static bool prune_node(struct job *job, const struct entry *owner, struct node *node)
{
    if (!is_described(node))
        return prune_undescribed(job, node);
    if (node->kind > NODE_ARRAY) {
        note_file(job, node, true);
        return true;
    }
    if (node->field == FIELD_SECURITY)
        return may_keep_rules(job, node) && prune_members(job, NULL, node, false);
    if (node->kind == NODE_ARRAY)
        return prune_list(job, owner, node);
    if (node->class == CLASS_REFERENCE)
        return prune_reference(job, owner, node);
    if (node->class == CLASS_OPERATION_VARIABLE && owner)
        return prune_variable(job, owner, node);
    if (is_unwanted_lone_text(job, node))
        return false;
    return owner && has_entry(node) ? prune_referable(job, node) : prune_members(job, owner, node, false);
}

bool prune_item(struct job *job, struct node *item)
{
    arena_reset(&job->new_texts);

    const bool stays = prune_referable(job, item);

    /* Only now, so that the notes give the paths of the input. */
    edit_renumber(item);
    return stays;
}

void prune_finish(struct job *job)
{
    const struct filter_options *options = job->options;

    for (size_t i = 0; i < options->languages.count; i++)
        if (!job->languages_seen[i])
            options->flow.note("warning: no text that stays is in the language %s",
                               quote(options->languages.items[i]).text);
    if (job->forced_texts)
        options->flow.note(
            "%zu text%s in data specifications stay%s in another language, as the metamodel demands",
            job->forced_texts, job->forced_texts == 1 ? "" : "s", job->forced_texts == 1 ? "s" : "");
    for (const struct file_use *use = job->first_file; use; use = use->next)
        if (use->is_removed && use->is_kept)
            options->flow.note("warning: the file %s stays: something that was removed names it, but so does "
                               "something that stays",
                               quote(use->path).text);
}
