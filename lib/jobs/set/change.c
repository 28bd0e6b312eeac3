#include "jobs/set/change.h"

#include "doc/elements.h"
#include "doc/value_only.h"
#include "jobs/set/elements.h"
#include "jobs/set/files.h"
#include "jobs/set/removal.h"
#include "jobs/set/requests.h"

/* All places are found before any is changed, so that each path means what it means in the input. */
struct place {
    struct place *next;
    struct request *request;
    struct node *node;
    const char *steps; /* below the node; with RANK_SUBMODEL they start with those to an element */
};

struct plan {
    struct set_job *job;
    struct request *request; /* that is being searched for */
    struct place *first;
    struct place **end;
    struct removal removal;
};

static void add_place(struct plan *plan, struct node *node, const char *steps)
{
    struct place *place = arena_allocate(&plan->job->arena, sizeof *place);

    *place = (struct place){NULL, plan->request, node, steps ? steps : ""};
    *plan->end = place;
    plan->end = &place->next;
}

static void on_hit(void *context, const struct path_hit *hit)
{
    struct plan *plan = context;

    if (request_rank(plan->job, plan->request, hit) == plan->request->chosen->rank)
        add_place(plan, (struct node *)hit->node, hit->missing); /* it is as changeable as the item */
}

static void find_places(struct plan *plan, struct node *item)
{
    for (plan->request = plan->job->requests; plan->request; plan->request = plan->request->next) {
        const struct reading *reading = plan->request->chosen;

        if (!request_concerns_item(plan->job, plan->request))
            continue;
        if (reading->rank != RANK_SUBMODEL)
            path_find(&(struct path_search){reading->path, on_hit, plan, &plan->job->trail}, item);
        else if (steps_below(item, reading->path))
            add_place(plan, item, steps_below(item, reading->path));
    }
}

static void refuse_at(struct set_job *job, const struct node *node, const char *steps,
                      const struct node *json, const char *cause)
{
    struct buffer path = {0};

    path_add(&path, node);
    buffer_add_text(&path, steps);
    refuse(job, json, path.data, cause);
    buffer_free(&path);
}

/* These two guess the class of an element that the template leaves open. */
static enum model_class class_for_json(const struct node *json)
{
    return json->kind == NODE_OBJECT  ? CLASS_SUBMODEL_ELEMENT_COLLECTION
           : json->kind == NODE_ARRAY ? CLASS_SUBMODEL_ELEMENT_LIST
                                      : CLASS_PROPERTY;
}

static enum model_class class_for_steps(const struct request *request, const char *steps)
{
    if (request->kind == REQUEST_REMOVE)
        return CLASS_NONE;
    if (text_equals(steps, "#min") || text_equals(steps, "#max"))
        return CLASS_RANGE;
    return *steps == '.'                     ? CLASS_SUBMODEL_ELEMENT_COLLECTION
           : *steps == '['                   ? CLASS_SUBMODEL_ELEMENT_LIST
           : *steps == '@'                   ? CLASS_MULTI_LANGUAGE_PROPERTY
           : request->kind == REQUEST_ATTACH ? CLASS_FILE
           : request->json && !*steps        ? class_for_json(request->json)
                                             : CLASS_PROPERTY;
}

/* Takes the steps that name elements. */
static bool reach(struct set_job *job, struct place *place, struct error *error)
{
    struct path_step step;

    while (*place->steps == '.' || *place->steps == '[') {
        if (!path_take_step(&place->steps, &step))
            return error_set(error, STATUS_INVALID,
                             "this is no path; write it like Nameplate.Markings[0].Name");
        place->node =
            element_reach(job, place->node, &step, class_for_steps(place->request, place->steps), error);
        if (!place->node)
            return false;
    }
    return place->request->kind != REQUEST_REMOVE || error_set(error, STATUS_INVALID, "this matches nothing");
}

static struct valued_element find_child(void *context, void *owner, const struct path_step *step,
                                        const struct node *json)
{
    struct set_job *job = context;
    struct error error;

    /* Nothing is made for no value, but in a list the later indexes rest on it. */
    if (json->kind == NODE_NULL && job->templates && step->kind == STEP_NAME && !element_at(job, owner, step))
        return (struct valued_element){0};

    struct node *child = element_reach(job, owner, step, class_for_json(json), &error);

    if (!child)
        refuse_at(job, owner, "", json, error.message);
    return (struct valued_element){child, child ? (enum model_class)child->class : CLASS_NONE};
}

static void set_json(void *context, void *element, const char *steps, const struct node *json)
{
    struct set_job *job = context;
    struct error error;

    if (!assign_json(&job->assigner, element, steps, json, &error))
        refuse_at(job, element, steps, json, error.message);
}

static void tell_fault(void *context, void *element, const struct node *json, const char *message)
{
    refuse_at(context, element, "", json, message);
}

static bool carry_out(struct plan *plan, struct place *place, struct error *error)
{
    struct set_job *job = plan->job;
    struct request *request = place->request;

    if (request->chosen->rank == RANK_SUBMODEL && !reach(job, place, error))
        return false;
    switch (request->kind) {
    case REQUEST_VALUES:
        if (*place->steps || !node_is_a(place->node, CLASS_REFERABLE))
            return assign_json(&job->assigner, place->node, place->steps, request->json, error);
        value_only_read(&(struct value_only_handler){job, find_child, set_json, tell_fault},
                        (struct valued_element){place->node, (enum model_class)place->node->class},
                        request->json);
        break;
    case REQUEST_TEXT:
        return assign_text(&job->assigner, place->node, place->steps, request->chosen->text, error);
    case REQUEST_ATTACH:
        return files_attach(job, request, place->node, place->steps, error);
    case REQUEST_REMOVE:
        files_drop(job, place->node);
        removal_add(&plan->removal, place->node);
        break;
    }
    return true;
}

static void carry_out_all(struct plan *plan, enum request_kind first, enum request_kind last)
{
    struct error error;

    for (struct place *place = plan->first; place; place = place->next) {
        const struct request *request = place->request;

        plan->job->request = request;
        if (request->kind < first || request->kind > last || carry_out(plan, place, &error))
            continue;
        refuse(plan->job, request->json, request->chosen->path, error.message);
        plan->job->status = status_worst(plan->job->status, error.status);
    }
}

static bool find_target(void *context, const char *text, const struct reference_key **keys)
{
    const struct set_job *job = context;
    const struct named_target *target = map_get(&job->targets_by_text, text, strlen(text));

    if (target)
        *keys = target->is_ambiguous ? NULL : target->keys;
    return target && target->is_in_model;
}

static void unlist_removed_submodels(struct plan *plan, const struct node *item)
{
    node_foreach (reference, node_list(item, FIELD_SUBMODELS)) {
        const char *id = reference_first_value(reference);

        if (id && map_get(&plan->job->removed_submodels, id, strlen(id)))
            removal_add(&plan->removal, reference);
    }
}

bool change_item(struct set_job *job, const struct document *document, struct node *item)
{
    struct plan plan = {.job = job, .end = &plan.first};
    struct hash_map known_files = {0};

    arena_reset(&job->arena);
    job->template = NULL;
    job->assigner = (struct assigner){.arena = &job->arena,
                                      .versions = document->versions,
                                      .language = job->options->language,
                                      .context = job,
                                      .find = find_target};
    find_places(&plan, item);
    unlist_removed_submodels(&plan, item);
    if (!plan.first && !plan.removal.doomed.count)
        return true;

    const uint64_t before = node_hash(item);

    files_remember(job, item, &known_files);
    carry_out_all(&plan, REQUEST_VALUES, REQUEST_TEXT);
    files_check_new(job, item, &known_files);
    carry_out_all(&plan, REQUEST_ATTACH, REQUEST_REMOVE);

    const bool stays = removal_finish(&plan.removal, item);

    if (!stays || node_hash(item) != before) {
        job->part_has_changed = true;
        flow_mark_changed(&job->flow);
    }
    hash_map_free(&known_files);
    map_free(&job->children);
    job->children = (struct map){0};
    return stays;
}
