/* What becomes of a reference whose target is removed or has moved. */
#include "base/text.h"
#include "doc/edit.h"
#include "doc/path.h"
#include "jobs/filter/job.h"

#include <inttypes.h>

/* The id of a template names a concept, even where the template itself is removed. */
static bool is_name_of_concept(const struct node *reference)
{
    const enum field field = reference->row->field;

    return node_list(reference, FIELD_KEYS)->length == 1 &&
           (field == FIELD_SEMANTIC_ID || field == FIELD_SUPPLEMENTAL_SEMANTIC_IDS ||
            field == FIELD_SEMANTIC_ID_LIST_ELEMENT || field == FIELD_REFERRED_SEMANTIC_ID);
}

bool leads_to_removed(struct job *job, const struct node *reference)
{
    const enum field field = reference->row->field;
    const bool is_listing =
        field == FIELD_CONCEPT_DESCRIPTIONS || field == FIELD_CONTAINED_ELEMENTS || field == FIELD_OBJECT;

    job->hits.count = 0;
    if (field != FIELD_PARENT && field != FIELD_ASSET)
        resolve(&job->outline, reference, &job->hits);
    for (size_t i = 0; i < job->hits.count; i++) {
        const struct entry *target = job->hits.items[i].entry;

        if (target->marks & MARK_REMOVED && (is_listing || target->class != CLASS_CONCEPT_DESCRIPTION) &&
            !is_name_of_concept(reference))
            return true;
    }
    return false;
}

void tell_cut(struct job *job, const struct node *reference, const char *what)
{
    struct buffer field = {0};

    path_add_fields(&field, reference);
    job_tell(job, reference, "%s led to the removed %s, so %s removed too", buffer_text(&field),
             job_quote_reference(job, reference).text, what);
    buffer_free(&field);
}

static struct node *value_of_key(struct node *reference, uint32_t index)
{
    edit_foreach (key, edit_field(reference, FIELD_KEYS))
        if (key->index == index)
            return edit_field(key, FIELD_VALUE);
    return NULL;
}

void renumber_keys(struct job *job, struct node *reference, const struct hit *hit)
{
    uint32_t index = hit->key->index;

    for (const struct entry *entry = hit->entry; entry->parent && index; entry = entry->parent, index--) {
        const bool has_moved =
            entry->parent->class == CLASS_SUBMODEL_ELEMENT_LIST && entry->new_position != entry->position;
        struct node *value = has_moved ? value_of_key(reference, index) : NULL;

        if (!node_text(value) || !is_digit(*value->text))
            continue;
        value->text = arena_printf(&job->new_texts, "%" PRIu32, entry->new_position);
        value->length = (uint32_t)strlen(value->text);
        job_tell(job, reference, "a reference to child %" PRIu32 " of %s now names it as child %s",
                 entry->position, quote(entry->parent->name).text, value->text);
    }
}

bool may_keep_rules(struct job *job, const struct node *security)
{
    if (job->options->role) {
        job_tell(job, security, "the access rules are removed, since they tell what was withheld");
        return false;
    }
    for (const struct node *node = security; node; node = node_following(node, security)) {
        if (node->class == CLASS_REFERENCE && leads_to_removed(job, node) &&
            (node->field != FIELD_OBJECT || job->hits.count > 1)) {
            tell_cut(job, node, "all of security is");
            return false;
        }
    }
    return true;
}
