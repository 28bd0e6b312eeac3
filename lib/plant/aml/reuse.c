#include "plant/aml/reuse.h"

#include "base/escape.h"
#include "base/text.h"
#include "plant/caex/naming.h"

/* The sorts of name by which two things are matched, and of the other entries in the same table. */
enum { ENTITY_BY_ASSET, ENTITY_BY_NAME, PROPERTY_BY_MEANING, PROPERTY_BY_NAME, TAKEN, ENTITY_OF, IN_SHELL };

/* All that go by one name within one entity, or outside any. A match needs exactly one on each side. */
struct candidates {
    const struct place *place;
    size_t places;
    size_t claims;
    size_t entry_claims; /* by attributes of the entry element, which count for more */
};

struct matcher {
    struct selection *selection;
    struct scoped_map table;
};

static struct id_short folded(const char *name)
{
    struct id_short result = id_short_from(name);

    for (char *letter = result.text; *letter; letter++)
        *letter = to_lower(*letter);
    return result;
}

static void offer(struct matcher *matcher, const void *scope, char sort, const char *name,
                  const struct place *place)
{
    if (!name)
        return;

    struct candidates *candidates = scoped_get(&matcher->table, scope, sort, name);

    if (!candidates) {
        candidates = arena_allocate(&matcher->table.keys, sizeof *candidates);
        *candidates = (struct candidates){0};
        scoped_add(&matcher->table, scope, sort, name, candidates);
    }
    candidates->places += candidates->place != place;
    candidates->place = place;
}

static const struct place *enclosing_entity(const struct place *place)
{
    do
        place = place->parent;
    while (place && !text_equals(place->type, "Entity"));
    return place;
}

static void offer_place(struct matcher *matcher, const struct place *place)
{
    const char *id_short = node_field_text(place->node, FIELD_ID_SHORT);

    if (text_equals(place->type, "Entity")) {
        offer(matcher, NULL, ENTITY_BY_ASSET, node_field_text(place->node, FIELD_GLOBAL_ASSET_ID), place);
        if (id_short)
            offer(matcher, NULL, ENTITY_BY_NAME, folded(id_short).text, place);
    } else if (text_equals(place->type, "Property")) {
        const struct place *scope = enclosing_entity(place);

        offer(matcher, scope, PROPERTY_BY_MEANING,
              reference_last_value(node_field(place->node, FIELD_SEMANTIC_ID)), place);
        node_foreach (meaning, node_list(place->node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
            offer(matcher, scope, PROPERTY_BY_MEANING, reference_last_value(meaning), place);
        if (id_short)
            offer(matcher, scope, PROPERTY_BY_NAME, folded(id_short).text, place);
    }
}

static void offer_all(struct matcher *matcher, const struct places *places, const struct node *submodels)
{
    bool searched = false;

    node_foreach (reference, node_is(submodels, NODE_ARRAY) ? submodels : NULL)
        scoped_add(&matcher->table, places_resolve(places, reference), IN_SHELL, "", matcher);
    for (const struct place *place = places->first; place; place = place->next) {
        if (!place->parent)
            searched = (!submodels || scoped_get(&matcher->table, place, IN_SHELL, "")) &&
                       !text_equals(node_field_text(place->node, FIELD_KIND), "Template") &&
                       !places_embedded_file(places, place);
        else if (searched)
            offer_place(matcher, place);
    }
}

static const struct caex *element_of(const struct caex *object)
{
    while (object->kind == CAEX_ATTRIBUTE || object->kind == CAEX_INTERFACE)
        object = object->parent;
    return object;
}

/* One search for matches: by which sort of name, and whether within the entity of an attribute's element. */
struct round {
    char sort;
    bool within_entity;
};

static struct candidates *candidates_for(const struct matcher *matcher, const struct caex *object,
                                         struct round round)
{
    const struct publication *element = scoped_get(&matcher->table, element_of(object), ENTITY_OF, "");
    const struct place *scope = round.within_entity && element ? element->existing : NULL;
    struct candidates *found = NULL;

    /* What stands outside the entities is about the whole, not about a part that has an entity. */
    if (round.within_entity ? !scope : element && element->object != matcher->selection->entry)
        return NULL;
    if (round.sort == ENTITY_BY_ASSET)
        return aml_asset_id(object) ? scoped_get(&matcher->table, NULL, round.sort, aml_asset_id(object))
                                    : NULL;
    if (round.sort != PROPERTY_BY_MEANING)
        return scoped_get(&matcher->table, scope, round.sort, folded(object->name).text);
    for (const struct caex *child = object->first; child && !found; child = child->next)
        if (aml_semantic_id(child))
            found = scoped_get(&matcher->table, scope, round.sort, aml_semantic_id(child));
    return found;
}

/* Two things with different asset ids are different, whatever their names. */
static bool contradicts(const struct caex *object, const struct place *place)
{
    const char *theirs = node_field_text(place->node, FIELD_GLOBAL_ASSET_ID);

    return theirs && aml_asset_id(object) && !text_equals(theirs, aml_asset_id(object));
}

static void match(struct matcher *matcher, struct publications *list, struct round round)
{
    for (int deciding = 0; deciding < 2; deciding++) {
        for (size_t i = 0; i < list->count; i++) {
            struct publication *item = &list->items[i];
            struct candidates *candidates =
                item->existing ? NULL : candidates_for(matcher, item->object, round);
            const bool of_entry =
                item->object->kind == CAEX_ATTRIBUTE && element_of(item->object) == matcher->selection->entry;

            if (!candidates || candidates->places != 1)
                continue;
            if (!deciding) {
                candidates->claims++;
                candidates->entry_claims += of_entry;
            } else if ((candidates->claims == 1 || (of_entry && candidates->entry_claims == 1)) &&
                       !contradicts(item->object, candidates->place) &&
                       !scoped_add(&matcher->table, candidates->place, TAKEN, "", item)) {
                item->existing = candidates->place;
            }
        }
    }
}

static void note_difference(const struct publication *item, note_function note)
{
    const char *ours = caex_value(item->object);
    const char *theirs = node_field_text(item->existing->node, FIELD_VALUE);
    struct buffer path = {0};

    place_add_path(&path, item->existing);
    caex_note(note, item->object, "it is %s, but now linked to %s, which is %s and stays so",
              quote(ours ? ours : "").text, buffer_text(&path), quote(theirs ? theirs : "").text);
    buffer_free(&path);
}

void aml_find_existing(struct selection *selection, const struct places *places, const struct node *submodels,
                       note_function note)
{
    static const struct round property_rounds[] = {{PROPERTY_BY_MEANING, true},
                                                   {PROPERTY_BY_NAME, true},
                                                   {PROPERTY_BY_MEANING, false},
                                                   {PROPERTY_BY_NAME, false}};
    struct matcher matcher = {.selection = selection};

    offer_all(&matcher, places, submodels);
    match(&matcher, &selection->elements, (struct round){ENTITY_BY_ASSET, false});
    match(&matcher, &selection->elements, (struct round){ENTITY_BY_NAME, false});
    for (size_t i = 0; i < selection->elements.count; i++) {
        struct publication *element = &selection->elements.items[i];

        if (element->existing)
            scoped_add(&matcher.table, element->object, ENTITY_OF, "", element);
    }
    for (size_t i = 0; i < COUNT_OF(property_rounds); i++)
        match(&matcher, &selection->attributes, property_rounds[i]);
    for (size_t i = 0; i < selection->attributes.count; i++) {
        const struct publication *item = &selection->attributes.items[i];

        if (item->existing && !item->live && !property_has_value(item->existing->node, item->object))
            note_difference(item, note);
    }
    scoped_free(&matcher.table);
}

static void index_publications(struct scoped_map *by_object, struct publications *list)
{
    for (size_t i = 0; i < list->count; i++)
        scoped_add(by_object, list->items[i].object, 0, "", &list->items[i]);
}

void aml_keep_owned(struct selection *selection, const struct places *places, const struct place *earlier,
                    struct aml_index *index, note_function note)
{
    struct scoped_map by_object = {0};
    struct aml_link link;

    index_publications(&by_object, &selection->attributes);
    index_publications(&by_object, &selection->elements);
    for (const struct place *place = earlier->next; place && place->parent; place = place->next) {
        if (!place_link(place, &link) || !link.aas_owns)
            continue;

        struct publication *item = scoped_get(&by_object, aml_index_find(index, link.fragment), 0, "");
        const struct place *owner = places_resolve(places, link.model_side);
        const bool is_replaced = owner && owner->submodel == earlier && text_equals(owner->type, "Property");

        if (!item && is_replaced && node_field_text(owner->node, FIELD_VALUE))
            note("warning: %s is no longer published, so the shell's value %s is dropped",
                 quote(link.fragment).text, quote(node_field_text(owner->node, FIELD_VALUE)).text);
        if (!item)
            continue;
        item->aas_owns = true;
        if (is_replaced) {
            item->kept = owner->node;
            item->existing = NULL;
        }
    }
    scoped_free(&by_object);
}
