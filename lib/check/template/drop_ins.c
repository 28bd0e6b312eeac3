/* Gives each drop-in the content of its source, which may be in any template of the set. */
#include "base/memory.h"
#include "base/text.h"
#include "check/template/naming.h"
#include "check/template/scope.h"

#include <stdlib.h>

struct site {
    struct template *template;
    struct template_element *element;
    const char *unversioned_id;
};

struct sites {
    struct site *items;
    size_t count;
    size_t capacity;
};

struct survey {
    struct template_set *set;
    struct sites uses;
    struct sites sources;
    struct buffer scratch;
};

static void survey_below(struct survey *survey, struct template *template, struct template_element *owner)
{
    struct sites *sites = owner->drop_in == DROP_IN_UNFOLLOWED ? &survey->uses : &survey->sources;

    if (sites == &survey->uses || (owner->content && !template->is_example)) {
        const char *id = semantic_id_without_version(&survey->scratch, owner->id);

        sites->items = grow_array(sites->items, &sites->capacity, sites->count + 1, sizeof *sites->items);
        sites->items[sites->count++] =
            (struct site){template, owner, arena_copy(&survey->set->arena, id, strlen(id))};
    }
    for (struct template_element *element = own_content(owner); element; element = element->next)
        survey_below(survey, template, element);
}

/* 0 where it is no source of the drop-in. Otherwise each sign outweighs all that follow it. */
static unsigned rank(const struct site *use, const struct site *source)
{
    const struct template_element *wanted = use->element;
    const struct template_element *found = source->element;
    const char *home = source->template->submodel.id;
    const bool has_id = *wanted->id && text_equals(wanted->id, found->id);
    const bool has_some_version = *wanted->id && text_equals(use->unversioned_id, source->unversioned_id);
    const bool has_other_id =
        words_have(wanted->supplemental_ids, found->id) || words_have(found->supplemental_ids, wanted->id);
    const enum model_class class =
        found->class == CLASS_SUBMODEL ? CLASS_SUBMODEL_ELEMENT_COLLECTION : found->class;

    if (class != wanted->class ||
        !(has_some_version || has_other_id || is_documented_source(wanted->id, source->template, found)))
        return 0;

    const bool signs[] = {
        true,
        has_id,
        found->drop_in == DROP_IN_DEFINITION,
        *home && text_starts_with(found->id, home),
        has_some_version,
    };
    unsigned score = 0;

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        score = score << 1 | signs[i];
    return score;
}

static const struct site *find_source(const struct survey *survey, const struct site *use)
{
    const struct site *best = NULL;
    unsigned best_rank = 0;

    for (size_t i = 0; i < survey->sources.count; i++) {
        const unsigned own_rank = rank(use, &survey->sources.items[i]);

        if (own_rank > best_rank) {
            best = &survey->sources.items[i];
            best_rank = own_rank;
        }
    }
    return best;
}

static bool has_namesake(const struct scope *scope, uint32_t among, const struct template_element *element)
{
    for (const struct template_element *own = scope->first; own && own->number < among; own = own->next)
        if (text_equals(own->name, element->name))
            return true;
    return false;
}

/* A drop-in has content of its own only where its document demands more than the source does. */
static void follow(struct template_set *set, struct template_element *use, struct scope *source)
{
    use->drop_in = DROP_IN_FOLLOWED;
    if (!use->content) {
        use->content = source;
        use->borrows_content = true;
        return;
    }

    const uint32_t own_count = use->content->count;

    for (const struct template_element *element = source->first; element; element = element->next)
        if (!has_namesake(use->content, own_count, element))
            scope_add(set, use->content, *element)->borrows_content = true;
}

static void share_complaints(struct string_list *user, const struct string_list *source)
{
    for (size_t i = 0; user != source && i < source->count; i++)
        if (!string_list_has(user, source->items[i]))
            string_list_add(user, source->items[i]);
}

void follow_drop_ins(struct template_set *set)
{
    struct survey survey = {.set = set};

    for (struct template *template = set->first; template; template = template->next)
        survey_below(&survey, template, &template->submodel);
    /* Those that borrow a whole scope go first, so that the copies made for the others are complete. */
    for (unsigned merging = 0; merging < 2; merging++) {
        for (size_t i = 0; i < survey.uses.count; i++) {
            const struct site *use = &survey.uses.items[i];
            struct template_element *element = use->element;

            if (element->drop_in == DROP_IN_FOLLOWED || (element->content != NULL) != merging)
                continue;

            const struct site *source = find_source(&survey, use);

            if (source) {
                follow(set, element, source->element->content);
                source->template->is_source |= source->template != use->template;
                share_complaints(&use->template->complaints, &source->template->complaints);
            } else if (element->content) {
                scope_admit_anything(set, element->content);
            }
        }
    }
    free(survey.uses.items);
    free(survey.sources.items);
    buffer_free(&survey.scratch);
}
