/* The second reading: notes what depends on what, and marks what the view holds. */
#include "base/text.h"
#include "jobs/filter/job.h"

/* An element such as a relationship, which says nothing without this reference. */
static bool is_vital(const struct job *job, const struct entry *owner, const struct node *reference)
{
    return entry_is_a(owner, CLASS_SUBMODEL_ELEMENT) && has_entry(reference->parent) &&
           is_required(job, reference->row);
}

static void link_concepts(struct job *job, struct entry *owner, const struct node *reference,
                          enum link_kind kind)
{
    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const struct link *first = identifiables_of_key(&job->outline, key);

        for (const struct link *link = first; link && job->outline.extra_steps <= MOST_EXTRA_STEPS;
             link = link->next) {
            job->outline.extra_steps += link != first;
            if (link->to->class == CLASS_CONCEPT_DESCRIPTION)
                outline_link(&job->outline, owner, kind, link->to);
        }
    }
}

static void link_reference(struct job *job, struct entry *owner, const struct node *reference,
                           bool is_on_side)
{
    const enum field field = reference->row->field;
    const bool is_listing = field == FIELD_CONCEPT_DESCRIPTIONS || field == FIELD_CONTAINED_ELEMENTS;
    const bool needs_target = is_vital(job, owner, reference);

    if (!is_listing)
        link_concepts(job, owner, reference, is_on_side ? LINK_SIDE_CONCEPT : LINK_CONCEPT);
    if (!needs_target && field != FIELD_SUBMODELS && field != FIELD_ASSET)
        return;
    resolve(&job->outline, reference, &job->hits);
    for (size_t i = 0; i < job->hits.count; i++) {
        struct entry *target = job->hits.items[i].entry;

        if (needs_target) {
            outline_link(&job->outline, target, LINK_DEPENDANT, owner);
        } else if (field == FIELD_ASSET && target->class == CLASS_ASSET) {
            outline_link(&job->outline, owner, LINK_FRAME, target);
        } else if (field == FIELD_SUBMODELS && target->class == CLASS_SUBMODEL) {
            outline_link(&job->outline, owner, LINK_SUBMODEL, target);
            outline_link(&job->outline, target, LINK_FRAME, owner);
        }
    }
}

static void apply_view(struct job *job, struct entry *view, const struct node *node)
{
    offer_name(&job->offered_views, view->name);
    if (!text_equals_ignoring_case(view->name, job->options->view))
        return;
    job->has_view = true;
    view->marks |= MARK_IN_VIEW;
    node_foreach (reference, node_list(node, FIELD_CONTAINED_ELEMENTS)) {
        resolve(&job->outline, reference, &job->hits);

        struct entry *target = only_target(&job->hits);

        if (target) {
            target->marks |= MARK_IN_VIEW;
            job->view_has_content = true;
        } else {
            job_tell(job, reference, "%s is not one thing in the model, so it is not kept",
                     job_quote_reference(job, reference).text);
        }
    }
}

static void link_content(struct job *job, struct entry *owner, const struct node *container, bool is_on_side)
{
    node_foreach (node, container) {
        if (!is_described(node) || node->field == FIELD_PARENT)
            continue;
        if (node->field == FIELD_SECURITY) {
            if (job->options->role)
                apply_access_rules(job, node);
        } else if (has_entry(node)) {
            link_referable(job, node);
        } else if (node->kind <= NODE_ARRAY) {
            if (node->class == CLASS_REFERENCE)
                link_reference(job, owner, node, is_on_side);
            link_content(job, owner, node, is_on_side || is_side_field(node));
        }
    }
}

void link_referable(struct job *job, const struct node *node)
{
    struct entry *entry = outline_take(&job->cursor, node);

    if (!entry) {
        job->has_changed = true;
        return;
    }
    if (job->options->view && node->class == CLASS_VIEW)
        apply_view(job, entry, node);
    link_content(job, entry, node, false);
}

bool links_finish(struct job *job, struct error *error)
{
    const struct filter_options *options = job->options;

    if ((options->view || options->role) && !(job->outline.versions & VERSIONS_BEFORE(V3_RC02)))
        return error_set(error, STATUS_INVALID,
                         "%s exist only in metamodels 1.0 and 2.0; use --keep or --drop",
                         options->view ? "views" : "access rules");
    if (options->view && !job->has_view)
        return refuse_name("view", options->view, &job->offered_views, error);
    if (options->view && !job->view_has_content)
        return error_set(error, STATUS_INVALID, "the view %s holds nothing that is in the model",
                         quote(options->view).text);
    if (options->role && !job->has_role)
        return refuse_name("access rule for the role", options->role, &job->offered_roles, error);
    if (job->rule_error.status != STATUS_OK)
        *error = job->rule_error;
    return job->rule_error.status == STATUS_OK;
}
