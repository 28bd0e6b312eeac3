#include "jobs/set/elements.h"

#include "base/escape.h"
#include "check/template/instance.h"
#include "check/template/match.h"
#include "doc/bind.h"
#include "doc/elements.h"
#include "doc/fitting.h"

/* job->children has each child under its owner's address and its name or "[index]", so that a long list of
   values takes linear time. An owner stands for a name that several of its children have. */
static const char *key_of(struct set_job *job, const struct node *owner, const struct path_step *step)
{
    return step->kind == STEP_INDEX
               ? arena_printf(&job->arena, "%p[%u]", (const void *)owner, (unsigned)step->index)
               : arena_printf(&job->arena, "%p.%.*s", (const void *)owner, (int)step->length, step->name);
}

static void index_under(struct set_job *job, struct node *owner, struct path_step step, struct node *child)
{
    const char *key = key_of(job, owner, &step);

    if (map_add(&job->children, key, strlen(key), child)) {
        map_remove(&job->children, key, strlen(key));
        map_add(&job->children, key, strlen(key), owner);
    }
}

static void index_child(struct set_job *job, struct node *owner, struct node *child)
{
    const char *name = node_field_text(child, FIELD_ID_SHORT);

    if (owner->class == CLASS_SUBMODEL_ELEMENT_LIST)
        index_under(job, owner, (struct path_step){.kind = STEP_INDEX, .index = child->index}, child);
    if (name)
        index_under(job, owner, (struct path_step){STEP_NAME, name, strlen(name), 0}, child);
}

static struct node *look_up(struct set_job *job, struct node *owner, const struct path_step *step)
{
    const char *mark = arena_printf(&job->arena, "%p", (const void *)owner);
    const char *key = key_of(job, owner, step);

    if (!map_add(&job->children, mark, strlen(mark), owner))
        element_foreach (element, owner)
            index_child(job, owner, (struct node *)element); /* it is as changeable as its owner */
    return map_get(&job->children, key, strlen(key));
}

struct node *element_at(struct set_job *job, struct node *owner, const struct path_step *step)
{
    struct node *element = look_up(job, owner, step);

    return element == owner ? NULL : element;
}

/* What the submodel or the element stands for in its template, or NULL. */
static const struct template_element *model_of(struct set_job *job, struct matcher *matcher,
                                               const struct node *referable)
{
    if (referable->class == CLASS_SUBMODEL) {
        if (!job->template)
            job->template = template_of_submodel(job->templates, referable);
        return job->template ? &job->template->submodel : NULL;
    }

    const struct node *owner = node_ancestor(referable, CLASS_REFERABLE);
    const struct template_element *above = owner ? model_of(job, matcher, owner) : NULL;

    if (!above || !above->content || !above->content->first)
        return NULL;
    return owner->class == CLASS_SUBMODEL_ELEMENT_LIST
               ? match_list_item(matcher, above->content, owner, referable)
               : match_element(matcher, above->content, NULL, owner, referable).element;
}

static const struct template_element *model_named(struct set_job *job, struct matcher *matcher,
                                                  const struct template_element *above,
                                                  const struct node *owner, const char *name)
{
    for (const struct template_element *model = above->content->first; model; model = model->next)
        if (!model->arbitrary && text_equals(instance_name(&job->arena, model, 0), name))
            return model;

    const struct node *namesake =
        instance_of_element(&job->arena, NULL, (struct instance_wish){.name = name});
    const struct template_element *numbered = match_by_name(matcher, above->content, owner, namesake);

    return numbered && numbered->most > 1 ? numbered : NULL;
}

static struct node *absent(const struct node *owner, const struct template_element *above, const char *name,
                           const char *advice, struct error *error)
{
    struct suggestion meant = {.word = name};

    element_foreach (element, owner)
        if (node_field_text(element, FIELD_ID_SHORT))
            suggestion_offer(&meant, node_field_text(element, FIELD_ID_SHORT));
    for (const struct template_element *model = above && above->content ? above->content->first : NULL; model;
         model = model->next)
        if (model->instance_name && !model->arbitrary)
            suggestion_offer(&meant, model->instance_name);
    error_set(error, STATUS_INVALID, "there is no element %s%s%s%s%s", quote(name).text,
              meant.best ? " (did you mean " : "", meant.best ? meant.best : "", meant.best ? "?)" : "",
              advice);
    return NULL;
}

static struct node *adopt(struct set_job *job, struct node *owner, const struct template_element *model,
                          struct instance_wish wish)
{
    struct node *child = instance_of_element(&job->arena, model, wish);
    const struct node *items = wish.name ? NULL : node_list(owner, FIELD_VALUE);
    struct node *last =
        items ? element_at(job, owner, &(struct path_step){.kind = STEP_INDEX, .index = items->length - 1})
              : NULL;

    child->position = owner->position;
    for (const struct node *node = child; (node = node_following(node, child));)
        ((struct node *)node)->position = owner->position;
    instance_adopt(&job->arena, owner, child, model, last);
    if (child->parent->row && child->parent->kind == NODE_ARRAY)
        child->row = child->parent->row;
    else
        bind_object(job->schema, owner, (enum model_class)owner->class);
    index_child(job, owner, child);
    return child;
}

static bool holds_elements(const struct node *owner)
{
    return owner->class == CLASS_SUBMODEL || owner->class == CLASS_ENTITY ||
           owner->class == CLASS_OPERATION || owner->class == CLASS_ANNOTATED_RELATIONSHIP_ELEMENT ||
           owner->class == CLASS_SUBMODEL_ELEMENT_COLLECTION;
}

/* A faulty file may have null or anything else in place of a list of elements. */
static bool lists_are_sound(const struct node *owner)
{
    node_foreach (member, owner)
        if (member->row && member->row->flags & ROW_LIST && member->kind != NODE_ARRAY &&
            (class_is_a(member->row->class, CLASS_SUBMODEL_ELEMENT) ||
             member->row->class == CLASS_OPERATION_VARIABLE))
            return false;
    return true;
}

static struct node *make(struct set_job *job, struct matcher *matcher, struct node *owner, const char *name,
                         const struct path_step *step, enum model_class class, struct error *error)
{
    const struct template_element *above = model_of(job, matcher, owner);
    const struct node *items = node_list(owner, FIELD_VALUE);
    const uint32_t count = items ? items->length : 0;

    if (!job->template)
        return absent(owner, NULL, name, ", and no template was given for this submodel", error);
    if (!(job->assigner.versions & V3_X))
        return absent(owner, NULL, name, "; elements are made only in 3.x, so upgrade with aas-convert",
                      error);
    if (!lists_are_sound(owner))
        return absent(owner, NULL, name, ", and the list for it is faulty; try aas-convert --repair", error);
    if (owner->class == CLASS_SUBMODEL_ELEMENT_LIST && step->kind == STEP_INDEX)
        return step->index == count
                   ? adopt(job, owner, instance_item(above, count), (struct instance_wish){.class = class})
                   : absent(owner, NULL, name,
                            arena_printf(&job->arena, "; the next one in this list is [%u]", (unsigned)count),
                            error);
    if (step->kind == STEP_INDEX || !holds_elements(owner))
        return absent(owner, NULL, name, ", and none of that form can stand here", error);

    const struct template_element *model =
        above && above->content ? model_named(job, matcher, above, owner, name) : NULL;

    if (!model && !instance_admits_any(above))
        return absent(owner, above, name, ", nor does the template have one", error);
    if (!text_fits_field(TYPE_ID_SHORT, job->assigner.versions, name, error))
        return NULL;
    return adopt(job, owner, model ? model : instance_placeholder(above, class),
                 (struct instance_wish){name, class});
}

struct node *element_reach(struct set_job *job, struct node *owner, const struct path_step *step,
                           enum model_class class, struct error *error)
{
    struct node *element = look_up(job, owner, step);

    if (element && element != owner)
        return element;

    const char *name = step->kind == STEP_INDEX ? arena_printf(&job->arena, "[%u]", (unsigned)step->index)
                                                : arena_copy(&job->arena, step->name, step->length);
    struct matcher matcher = {0};

    if (element) {
        error_set(error, STATUS_INVALID, "several elements are named %s; set them with a path and --each",
                  quote(name).text);
        return NULL;
    }
    if (!class || !job->templates)
        return absent(owner, NULL, name, class ? "; --template makes those that are absent" : "", error);
    element = make(job, &matcher, owner, name, step, class, error);
    matcher_free(&matcher);
    return element;
}
