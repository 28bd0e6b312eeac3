/* The third reading: copies what stays, and mends what would be invalid or give away the rest. */
#include "doc/bind.h"
#include "jobs/filter/job.h"

/* Who names one file. */
struct file_use {
    struct file_use *next;
    const char *path;
    bool is_removed;
    bool is_kept;
};

static struct node *copy_node(struct job *job, const struct entry *owner, const struct node *node);

/* A copy without children. Its parent is still the original's. */
static struct node *copy_alone(struct job *job, const struct node *node)
{
    struct node *copy = arena_allocate(&job->copies, sizeof *copy);

    *copy = *node;
    copy->next = NULL;
    if (node->kind <= NODE_ARRAY) {
        copy->first = NULL;
        copy->length = 0;
    }
    return copy;
}

/* Returns the new end. */
static struct node **append(struct node *container, struct node **end, struct node *child)
{
    child->parent = container;
    child->index = container->length++;
    *end = child;
    return &child->next;
}

static struct node *copy_whole(struct job *job, const struct node *node)
{
    struct node *copy = copy_alone(job, node);
    struct node **end = &copy->first;

    node_foreach (child, node)
        end = append(copy, end, copy_whole(job, child));
    return copy;
}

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

static struct node *copy_list(struct job *job, const struct entry *owner, const struct node *list)
{
    const bool has_texts =
        job->options->languages.count && class_is_a(list->row->class, CLASS_ABSTRACT_LANG_STRING);
    const struct node *indispensable = has_texts ? indispensable_text(job, list) : NULL;
    struct node *copy = copy_alone(job, list);
    struct node **end = &copy->first;

    node_foreach (item, list) {
        const bool is_unwanted = has_texts && !is_wanted_text(job, item);
        struct node *item_copy = is_unwanted && item != indispensable ? NULL : copy_node(job, owner, item);

        job->forced_texts += is_unwanted && item_copy;
        if (item_copy)
            end = append(copy, end, item_copy);
    }
    if (copy->length || !list->length)
        return copy;
    if (has_texts && list->field == FIELD_VALUE)
        job_tell(job, list, "no text is in a language that is kept, so the element has no value now");
    return is_required(job, list->row) && (list->row->flags & ROW_MAY_BE_EMPTY) != ROW_LIST ? copy : NULL;
}

/* AASd-118: supplemental semantic ids need a main one. */
static void drop_lone_supplemental_ids(struct job *job, struct node *copy)
{
    for (struct node **member = &copy->first; *member; member = &(*member)->next) {
        if ((*member)->field == FIELD_SUPPLEMENTAL_SEMANTIC_IDS) {
            job_tell(job, *member, "supplementalSemanticIds are removed with the semanticId");
            *member = (*member)->next;
            copy->length--;
            return;
        }
    }
}

/* NULL where the object has lost a field that it cannot be without. */
static struct node *copy_members(struct job *job, const struct entry *owner, const struct node *object,
                                 bool is_bare)
{
    struct node *copy = copy_alone(job, object);
    struct node **end = &copy->first;
    bool is_maimed = false;

    node_foreach (member, object) {
        struct node *member_copy = is_bare && is_side_field(member) ? NULL : copy_node(job, owner, member);

        if (member_copy)
            end = append(copy, end, member_copy);
        else if (is_described(member) && is_required(job, member->row))
            is_maimed = true;
    }
    if (node_field(object, FIELD_SEMANTIC_ID) && !node_field(copy, FIELD_SEMANTIC_ID))
        drop_lone_supplemental_ids(job, copy);
    return is_maimed && !has_entry(object) ? NULL : copy;
}

static struct node *copy_reference(struct job *job, const struct entry *owner, const struct node *reference)
{
    if (leads_to_removed(job, reference)) {
        tell_cut(job, reference, "it is");
        return NULL;
    }

    const struct hit hit = job->hits.count == 1 ? job->hits.items[0] : (struct hit){0};
    struct node *copy = copy_members(job, owner, reference, false);

    if (node_list(copy, FIELD_KEYS) && hit.entry)
        renumber_keys(job, copy, &hit);
    return copy;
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

static struct node *copy_referable(struct job *job, const struct node *node)
{
    const struct entry *entry = outline_take(&job->cursor, node);

    if (!entry) {
        job->has_changed = true;
        return NULL;
    }
    if (entry->marks & MARK_REMOVED) {
        pass_removed(job, entry, node);
        return NULL;
    }

    struct node *copy = copy_members(job, entry, node, loses_side_fields(job, entry));
    const bool is_emptied_view = node_first(node_list(node, FIELD_CONTAINED_ELEMENTS)) &&
                                 !node_first(node_list(copy, FIELD_CONTAINED_ELEMENTS));

    return is_emptied_view ? NULL : copy;
}

static struct node *copy_undescribed(struct job *job, const struct node *node)
{
    const struct node *type_name =
        node->row && node->row->type == TYPE_TYPE_NAME ? node_type_name(node) : NULL;

    if (type_name && node->length == 1 && node->first->length == 1)
        return copy_whole(job, node);
    tell_undescribed(job, node);
    return NULL;
}

/* A variable of 1.0 has a name and a description, but no entry: it goes with its value, or with its owner's
   own content where it has none. */
static struct node *copy_variable(struct job *job, const struct entry *owner, const struct node *variable)
{
    struct node *copy = copy_members(job, owner, variable, false);

    if (has_entry(node_field(variable, FIELD_VALUE)))
        return node_field(copy, FIELD_VALUE) ? copy : NULL;
    return owner->marks & MARK_WANTED || node_first(node_field(copy, FIELD_VALUE)) ? copy : NULL;
}

/* A faulty file may have one text where the list belongs. */
static bool is_unwanted_lone_text(struct job *job, const struct node *node)
{
    return node_is_a(node, CLASS_ABSTRACT_LANG_STRING) && node->parent->kind == NODE_OBJECT &&
           !is_required(job, node->row) && !is_wanted_text(job, node);
}

/* `owner` is NULL inside security, whose referables have no entries. */
static struct node *copy_node(struct job *job, const struct entry *owner, const struct node *node)
{
    if (!is_described(node))
        return copy_undescribed(job, node);
    if (node->kind > NODE_ARRAY) {
        note_file(job, node, true);
        return copy_alone(job, node);
    }
    if (node->field == FIELD_SECURITY)
        return may_keep_rules(job, node) ? copy_members(job, NULL, node, false) : NULL;
    if (node->kind == NODE_ARRAY)
        return copy_list(job, owner, node);
    if (node->class == CLASS_REFERENCE)
        return copy_reference(job, owner, node);
    if (node->class == CLASS_OPERATION_VARIABLE && owner)
        return copy_variable(job, owner, node);
    if (is_unwanted_lone_text(job, node))
        return NULL;
    return owner && has_entry(node) ? copy_referable(job, node) : copy_members(job, owner, node, false);
}

const struct node *copy_item(struct job *job, const struct node *item)
{
    arena_reset(&job->copies);
    return copy_referable(job, item);
}

void copy_finish(struct job *job)
{
    const struct filter_options *options = job->options;

    for (size_t i = 0; i < options->languages.count; i++)
        if (!job->languages_seen[i])
            options->note("warning: no text that stays is in the language %s",
                          quote(options->languages.items[i]).text);
    if (job->forced_texts)
        options->note(
            "%zu text%s in data specifications stay%s in another language, as the metamodel demands",
            job->forced_texts, job->forced_texts == 1 ? "" : "s", job->forced_texts == 1 ? "s" : "");
    for (const struct file_use *use = job->first_file; use; use = use->next)
        if (use->is_removed && use->is_kept)
            options->note("warning: the file %s stays: something that was removed names it, but so does "
                          "something that stays",
                          quote(use->path).text);
}
