#include "doc/glossary.h"

#include "base/text.h"
#include "doc/elements.h"
#include "doc/language.h"

/* What data specifications say. Any of it may be NULL. */
struct concept {
    const char *label;
    const char *unit;
    const char *unit_id;
    const char *symbol; /* where the concept is itself a unit */
};

static const char *first_text(const char *one, const char *other)
{
    return one && one[strspn(one, " \t\r\n")] ? one : other;
}

static const char *translated(const struct glossary *glossary, const struct node *texts)
{
    return node_text(texts) ? texts->text
                            : node_field_text(best_translation(texts, glossary->languages), FIELD_TEXT);
}

static struct concept concept_in(const struct glossary *glossary, const struct node *referable)
{
    struct concept concept = {.label = translated(glossary, node_field(referable, FIELD_DISPLAY_NAME))};

    node_foreach (specification, node_list(referable, FIELD_EMBEDDED_DATA_SPECIFICATIONS)) {
        const struct node *content = node_field(specification, FIELD_DATA_SPECIFICATION_CONTENT);
        const char *symbol =
            first_text(node_field_text(content, FIELD_UNIT_SYMBOL), node_field_text(content, FIELD_SYMBOL));

        concept.label =
            first_text(concept.label, translated(glossary, node_field(content, FIELD_PREFERRED_NAME)));
        concept.unit = first_text(concept.unit, node_field_text(content, FIELD_UNIT));
        concept.unit_id =
            first_text(concept.unit_id, reference_first_value(node_field(content, FIELD_UNIT_ID)));
        concept.symbol = first_text(
            concept.symbol, first_text(symbol, translated(glossary, node_field(content, FIELD_SHORT_NAME))));
    }
    return concept;
}

static char *keep(struct glossary *glossary, const char *text)
{
    size_t length = text ? strlen(text) : 0;

    text = length ? text_trim(text, &length) : NULL;
    return length ? arena_copy(&glossary->arena, text, length) : NULL;
}

void glossary_add(struct glossary *glossary, const struct node *item)
{
    const char *id = keep(glossary, node_text(node_id(item)));
    const char *id_short = node_field_text(item, FIELD_ID_SHORT);

    if (id && item->class == CLASS_CONCEPT_DESCRIPTION) {
        const struct concept found = concept_in(glossary, item);
        struct concept *concept = arena_allocate(&glossary->arena, sizeof *concept);

        *concept = (struct concept){keep(glossary, found.label), keep(glossary, found.unit),
                                    keep(glossary, found.unit_id), keep(glossary, found.symbol)};
        map_add(&glossary->concepts, id, strlen(id), concept);
    } else if (id && first_text(id_short, NULL)) {
        map_add(&glossary->names, id, strlen(id), keep(glossary, id_short));
    }
}

void glossary_free(struct glossary *glossary)
{
    map_free(&glossary->concepts);
    map_free(&glossary->names);
    arena_free(&glossary->arena);
}

static const void *look_up(const struct map *map, const char *id)
{
    size_t length = id ? strlen(id) : 0;

    id = length ? text_trim(id, &length) : NULL;
    return length ? map_get(map, id, length) : NULL;
}

static const struct concept *concept_named(const struct glossary *glossary, const struct node *reference)
{
    return look_up(&glossary->concepts, reference_first_value(reference));
}

static const char *unit_of(const struct glossary *glossary, const struct concept *concept)
{
    if (!concept)
        return NULL;

    const struct concept *unit = look_up(&glossary->concepts, concept->unit_id);

    return first_text(concept->unit,
                      unit ? first_text(unit->unit, first_text(unit->symbol, unit->label)) : NULL);
}

const char *glossary_unit(const struct glossary *glossary, const struct node *element)
{
    const struct concept own = concept_in(glossary, element);
    const struct node *owner = node_ancestor(element, CLASS_REFERABLE);
    const struct node *semantic_id = node_field(element, FIELD_SEMANTIC_ID);
    const char *unit =
        first_text(unit_of(glossary, &own), unit_of(glossary, concept_named(glossary, semantic_id)));

    node_foreach (reference, node_list(element, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        unit = first_text(unit, unit_of(glossary, concept_named(glossary, reference)));
    if (unit || semantic_id || !node_is_a(owner, CLASS_SUBMODEL_ELEMENT_LIST))
        return unit;
    semantic_id = node_field(owner, FIELD_SEMANTIC_ID_LIST_ELEMENT);
    return unit_of(glossary,
                   concept_named(glossary, semantic_id ? semantic_id : node_field(owner, FIELD_SEMANTIC_ID)));
}

const char *glossary_label(const struct glossary *glossary, const struct node *referable)
{
    const struct concept *concept = concept_named(glossary, node_field(referable, FIELD_SEMANTIC_ID));

    return first_text(concept_in(glossary, referable).label, concept ? concept->label : NULL);
}

const char *glossary_id_short(const struct glossary *glossary, const char *id)
{
    return look_up(&glossary->names, id);
}
