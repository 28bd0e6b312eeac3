#include "check/template/scope.h"

#include "check/template/naming.h"

struct scope *scope_new(struct template_set *set)
{
    struct scope *scope = arena_allocate(&set->arena, sizeof *scope);

    *scope = (struct scope){.next = set->scopes};
    set->scopes = scope;
    return scope;
}

struct template_element *scope_add(struct template_set *set, struct scope *scope,
                                   struct template_element element)
{
    struct template_element *added = arena_allocate(&set->arena, sizeof *added);

    *added = element;
    added->next = NULL;
    added->alternative = NULL;
    added->number = scope->count++;
    *(scope->last ? &scope->last->next : &scope->first) = added;
    scope->last = added;
    return added;
}

struct template_element blank_element(enum model_class class)
{
    return (struct template_element){
        .class = class, .place = FIELD_VALUE, .name = "", .id = "", .shown_id = "", .most = UNBOUNDED};
}

void scope_admit_anything(struct template_set *set, struct scope *scope)
{
    for (const struct template_element *element = scope->first; element; element = element->next)
        if (element->arbitrary)
            return;
    scope_add(set, scope, blank_element(CLASS_SUBMODEL_ELEMENT))->arbitrary = true;
}

void element_set_id(struct template_set *set, struct template_element *element, const char *id)
{
    struct buffer plain = {0};

    semantic_id_add(&plain, id);
    element->shown_id = arena_copy(&set->arena, id, strlen(id));
    element->id = arena_copy(&set->arena, plain.data, plain.length);
    buffer_free(&plain);
}

static void enter(struct arena *arena, struct map *lookup, const char *key, size_t length,
                  const struct template_element *element)
{
    if (!length)
        return;

    struct candidate *candidate = arena_allocate(arena, sizeof *candidate);

    *candidate = (struct candidate){.last = candidate, .element = element};

    struct candidate *first = map_add(lookup, key, length, candidate);

    if (first) {
        first->last->next = candidate;
        first->last = candidate;
    }
}

static void enter_id(struct arena *arena, struct map *exact, struct map *unversioned, const char *id,
                     const struct template_element *element)
{
    struct buffer key = {0};

    semantic_id_without_version(&key, id);
    enter(arena, exact, id, strlen(id), element);
    enter(arena, unversioned, arena_copy(arena, key.data, key.length), key.length, element);
    buffer_free(&key);
}

static void enter_element(struct arena *arena, struct map *lookups, const struct template_element *element)
{
    if (element->arbitrary) {
        enter(arena, &lookups[PLACEHOLDERS], ANY_ELEMENT, strlen(ANY_ELEMENT), element);
        return;
    }
    enter_id(arena, &lookups[BY_ID], &lookups[BY_UNVERSIONED_ID], element->id, element);
    for (const struct word *id = element->supplemental_ids; id; id = id->next)
        enter_id(arena, &lookups[BY_SUPPLEMENTAL_ID], &lookups[BY_UNVERSIONED_SUPPLEMENTAL_ID], id->text,
                 element);
    enter(arena, &lookups[BY_NAME], element->name, strlen(element->name), element);
    if (element->most > 1 || name_is_numbered(element->name))
        enter(arena, &lookups[BY_STEM], element->name, name_stem_length(element->name), element);
}

static void link_alternatives(struct scope *scope)
{
    struct map firsts = {0};

    for (struct template_element *element = scope->first; element; element = element->next) {
        const char *group = element->either_or;
        struct template_element *first = group ? map_add(&firsts, group, strlen(group), element) : NULL;

        if (first)
            first->alternative = element->alternative = first;
    }
    map_free(&firsts);
}

void scopes_index(struct template_set *set)
{
    for (struct scope *scope = set->scopes; scope; scope = scope->next) {
        for (const struct template_element *element = scope->first; element; element = element->next)
            enter_element(&set->arena, scope->lookups, element);
        link_alternatives(scope);
    }
}
