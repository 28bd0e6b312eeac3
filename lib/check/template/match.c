#include "check/template/match.h"

#include "base/text.h"
#include "check/template/naming.h"
#include "doc/elements.h"

/* These keep the time linear, however many siblings share a semantic id. */
enum { MOST_CANDIDATES = 64, FIT_DEPTH = 3, FIT_ELEMENTS = 64, MOST_SUPPLEMENTAL_IDS = 32 };

/* The element at hand. */
struct query {
    struct matcher *matcher;
    const uint32_t *counts; /* NULL in a list */
    const struct node *owner;
    const struct node *node;
    const char *name;
};

static const struct candidate *look_up(const struct scope *scope, enum lookup lookup, const char *key)
{
    return map_get(&scope->lookups[lookup], key, strlen(key));
}

static const char *name_of(const struct node *node)
{
    const char *name = node_field_text(node, FIELD_ID_SHORT);

    return name ? name : "";
}

unsigned count_shared_supplemental_ids(struct matcher *matcher, const struct template_element *element,
                                       const struct node *node)
{
    unsigned count = 0;

    node_foreach (reference, node_list(node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        if (reference->index < MOST_SUPPLEMENTAL_IDS)
            count += words_have(element->supplemental_ids, semantic_id_of(&matcher->other, reference));
    return count;
}

/* Roughly, how many of the first elements inside the node the template's element knows. */
static unsigned count_known(struct matcher *matcher, const struct template_element *element,
                            const struct node *node, unsigned depth, unsigned *budget)
{
    unsigned count = 0;

    element_foreach (child, element->content && depth ? node : NULL) {
        if (!*budget)
            break;
        --*budget;

        const char *id = semantic_id_of(&matcher->other, node_field(child, FIELD_SEMANTIC_ID));
        const struct candidate *known =
            *id ? look_up(element->content, BY_ID, id) : look_up(element->content, BY_NAME, name_of(child));

        if (known)
            count += 1 + count_known(matcher, known->element, child, depth - 1, budget);
    }
    return count;
}

/* Each sign outweighs all that follow it. */
static uint64_t likeness(const struct query *query, const struct template_element *element)
{
    const size_t stem = name_stem_length(query->name);
    unsigned budget = FIT_ELEMENTS;
    const unsigned signs[] = {
        element->place == element_place(query->owner, query->node)->field,
        !element->arbitrary || !query->counts || query->counts[element->number] < element->most,
        *query->name && text_equals(element->name, query->name),
        node_is_a(query->node, element->class),
        stem && stem == name_stem_length(element->name) && memcmp(element->name, query->name, stem) == 0,
        !query->counts || query->counts[element->number] < element->most,
        count_shared_supplemental_ids(query->matcher, element, query->node),
        count_known(query->matcher, element, query->node, FIT_DEPTH, &budget),
        query->counts && query->counts[element->number] < element->least,
    };
    uint64_t score = 0;

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        score = score << 7 | signs[i];
    return score;
}

static const struct template_element *most_alike(const struct query *query, const struct candidate *candidate)
{
    const struct template_element *best = candidate ? candidate->element : NULL;
    uint64_t best_score = 0;

    if (!candidate || !candidate->next)
        return best;
    for (unsigned i = 0; candidate && i < MOST_CANDIDATES; i++, candidate = candidate->next) {
        const uint64_t score = likeness(query, candidate->element);

        if (score > best_score) {
            best = candidate->element;
            best_score = score;
        }
    }
    return best;
}

static const struct candidate *look_up_id(struct matcher *matcher, const struct scope *scope,
                                          enum lookup lookup, const struct node *reference)
{
    const char *id = semantic_id_of(&matcher->id, reference);

    if (lookup == BY_UNVERSIONED_ID || lookup == BY_UNVERSIONED_SUPPLEMENTAL_ID)
        id = semantic_id_without_version(&matcher->other, id);
    return look_up(scope, lookup, id);
}

static const struct candidate *by_supplemental_ids(const struct query *query, const struct scope *scope,
                                                   enum lookup lookup)
{
    const struct candidate *found = NULL;

    node_foreach (reference, node_list(query->node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        if (!found)
            found = look_up_id(query->matcher, scope, lookup, reference);
    return found;
}

/* The main id of either side, among all ids of the other. */
static const struct template_element *by_main_id(const struct query *query, const struct scope *scope,
                                                 enum lookup main_ids, enum lookup supplemental_ids)
{
    const struct node *reference = semantic_reference_of(query->node);
    const struct candidate *found = look_up_id(query->matcher, scope, main_ids, reference);

    if (!found)
        found = by_supplemental_ids(query, scope, main_ids);
    return most_alike(query, found ? found : look_up_id(query->matcher, scope, supplemental_ids, reference));
}

/* A supplemental id that siblings share is a tag, and says nothing of which one is meant. */
static const struct template_element *by_shared_supplemental_id(const struct query *query,
                                                                const struct scope *scope, enum lookup lookup)
{
    node_foreach (reference, node_list(query->node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS)) {
        const struct candidate *found = look_up_id(query->matcher, scope, lookup, reference);

        if (found && found->element == found->last->element)
            return found->element;
    }
    return NULL;
}

const struct template_element *match_arbitrary(struct matcher *matcher, const struct scope *scope,
                                               const uint32_t *counts, const struct node *owner,
                                               const struct node *node)
{
    return most_alike(&(struct query){matcher, counts, owner, node, name_of(node)},
                      look_up(scope, PLACEHOLDERS, ANY_ELEMENT));
}

static const struct candidate *look_up_stem(const struct scope *scope, const char *name)
{
    return map_get(&scope->lookups[BY_STEM], name, name_stem_length(name));
}

const struct template_element *match_by_name(struct matcher *matcher, const struct scope *scope,
                                             const struct node *owner, const struct node *node)
{
    const struct query query = {matcher, NULL, owner, node, name_of(node)};
    const struct candidate *named = look_up(scope, BY_NAME, query.name);

    return most_alike(&query, named ? named : look_up_stem(scope, query.name));
}

static struct match match_query(const struct query *query, const struct scope *scope)
{
    const struct template_element *named = most_alike(query, look_up(scope, BY_NAME, query->name));

    if (named &&
        text_equals(named->id, semantic_id_of(&query->matcher->id, semantic_reference_of(query->node))))
        return (struct match){named, MATCH_EXACT};

    const struct template_element *found = by_main_id(query, scope, BY_ID, BY_SUPPLEMENTAL_ID);

    if (found)
        return (struct match){found, MATCH_SOUND};
    if (!named)
        named = most_alike(query, look_up_stem(scope, query->name));
    if (named && (!*named->id || named->takes_any_id))
        return (struct match){named, MATCH_SOUND};
    found = by_main_id(query, scope, BY_UNVERSIONED_ID, BY_UNVERSIONED_SUPPLEMENTAL_ID);

    const struct template_element *sharing = by_shared_supplemental_id(query, scope, BY_SUPPLEMENTAL_ID);

    if (sharing && (!found || found == sharing))
        return (struct match){sharing, MATCH_SOUND};
    if (!found)
        found = by_shared_supplemental_id(query, scope, BY_UNVERSIONED_SUPPLEMENTAL_ID);
    if (found)
        return (struct match){found, MATCH_OTHER_VERSION};
    return (struct match){named, named ? MATCH_NAME_ONLY : MATCH_NONE};
}

struct match match_element(struct matcher *matcher, const struct scope *scope, const uint32_t *counts,
                           const struct node *owner, const struct node *node)
{
    const struct match match =
        match_query(&(struct query){matcher, counts, owner, node, name_of(node)}, scope);
    const struct template_element *arbitrary =
        match.element ? NULL : match_arbitrary(matcher, scope, counts, owner, node);

    return arbitrary ? (struct match){arbitrary, MATCH_ARBITRARY} : match;
}

const struct template_element *match_list_item(struct matcher *matcher, const struct scope *scope,
                                               const struct node *list, const struct node *node)
{
    if (scope->count == 1)
        return scope->first;

    const struct query query = {matcher, NULL, list, node, name_of(node)};
    const struct template_element *found = match_query(&query, scope).element;

    if (!found)
        found = match_arbitrary(matcher, scope, NULL, list, node);
    if (!found)
        found = most_alike(&query, look_up(scope, BY_ID, scope->first->id));
    return found ? found : scope->first;
}

void matcher_free(struct matcher *matcher)
{
    buffer_free(&matcher->id);
    buffer_free(&matcher->other);
}
