#include "plant/aml/places.h"

#include "base/text.h"
#include "model/xsd.h"
#include "plant/aml/vocabulary.h"
#include "plant/caex/naming.h"

/* The types that matter here, with the member that holds their children. */
static const struct {
    const char *type;
    enum field children;
} element_types[] = {
    {"Property", FIELD_UNKNOWN},
    {"RelationshipElement", FIELD_UNKNOWN},
    {"SubmodelElementCollection", FIELD_VALUE},
    {"SubmodelElementList", FIELD_VALUE},
    {"Entity", FIELD_STATEMENTS},
    {"AnnotatedRelationshipElement", FIELD_ANNOTATIONS},
    {"Submodel", FIELD_SUBMODEL_ELEMENTS},
    {"ReferenceElement", FIELD_UNKNOWN},
    {"File", FIELD_UNKNOWN},
};

static const struct node *last_key(const struct node *reference)
{
    const struct node *key = node_first(node_list(reference, FIELD_KEYS));

    while (key && key->next)
        key = key->next;
    return key;
}

const char *reference_last_value(const struct node *reference)
{
    return node_field_text(last_key(reference), FIELD_VALUE);
}

static bool is_list(const struct place *place)
{
    return place && text_equals(place->type, "SubmodelElementList");
}

/* Returns where the next place is to be linked. */
static struct place **add_places(struct places *places, const struct node *array, const struct place *parent,
                                 struct place **link)
{
    struct arena *arena = &places->by_key.keys;

    node_foreach (node, array) {
        const char *name = node_field_text(node, parent ? FIELD_ID_SHORT : FIELD_ID);
        const char *key = is_list(parent) ? arena_printf(arena, "%zu", (size_t)node->index) : name;
        enum field children = FIELD_UNKNOWN;

        if (!key)
            continue;

        struct place *place = arena_allocate(arena, sizeof *place);

        *place =
            (struct place){parent, parent ? parent->submodel : place, NULL, node, "SubmodelElement", key};
        for (size_t row = 0; row < COUNT_OF(element_types); row++) {
            if (text_equals(node_field_text(node, FIELD_MODEL_TYPE), element_types[row].type)) {
                place->type = element_types[row].type;
                children = element_types[row].children;
            }
        }
        scoped_add(&places->by_key, parent, 0, key, place);
        if (name && name != key)
            scoped_add(&places->by_key, parent, 0, name, place);
        *link = place;
        link = add_places(places, children != FIELD_UNKNOWN ? node_list(node, children) : NULL, place,
                          &place->next);
    }
    return link;
}

static const char *own_unit(const struct node *node)
{
    const struct node *first = node_first(node_list(node, FIELD_EMBEDDED_DATA_SPECIFICATIONS));

    return node_field_text(node_field(first, FIELD_DATA_SPECIFICATION_CONTENT), FIELD_UNIT);
}

void places_build(struct places *places, const struct node *environment)
{
    *places = (struct places){0};
    add_places(places, node_list(environment, FIELD_SUBMODELS), NULL, &places->first);
    node_foreach (concept, node_list(environment, FIELD_CONCEPT_DESCRIPTIONS)) {
        const char *id = node_field_text(concept, FIELD_ID);
        const char *unit = own_unit(concept);

        if (id && unit)
            scoped_add(&places->units, NULL, 0, id, arena_copy(&places->units.keys, unit, strlen(unit)));
    }
}

void places_free(struct places *places)
{
    scoped_free(&places->by_key);
    scoped_free(&places->units);
}

const struct place *places_child(const struct places *places, const struct place *parent, const char *key)
{
    return key ? scoped_get(&places->by_key, parent, 0, key) : NULL;
}

const struct place *places_resolve(const struct places *places, const struct node *reference)
{
    const struct place *place = NULL;

    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        place = places_child(places, place, node_field_text(key, FIELD_VALUE));
        if (!place)
            break;
    }
    return place;
}

const char *places_unit(const struct places *places, const struct place *property)
{
    const char *concept = reference_last_value(node_field(property->node, FIELD_SEMANTIC_ID));
    const char *unit = own_unit(property->node);

    return unit || !concept ? unit : scoped_get(&places->units, NULL, 0, concept);
}

void place_add_path(struct buffer *out, const struct place *place)
{
    const char *id_short = node_field_text(place->node, FIELD_ID_SHORT);

    if (place->parent)
        place_add_path(out, place->parent);
    if (is_list(place->parent))
        buffer_printf(out, "[%s]", place->key);
    else
        buffer_printf(out, "%s%.*s", place->parent ? "." : "", ID_SHORT_LIMIT,
                      id_short ? id_short : place->key);
}

static const char *fragment_of(const struct node *reference)
{
    const char *value = reference_last_value(reference);

    return aml_is_fragment(value) &&
                   text_equals(node_field_text(last_key(reference), FIELD_TYPE), "FragmentReference")
               ? value
               : NULL;
}

bool place_link(const struct place *place, struct aml_link *link)
{
    const struct node *first = node_field(place->node, FIELD_FIRST);
    const struct node *second = node_field(place->node, FIELD_SECOND);

    if (text_equals(place->type, "ReferenceElement"))
        *link = (struct aml_link){fragment_of(node_field(place->node, FIELD_VALUE)), NULL, false};
    else if (fragment_of(first))
        *link = (struct aml_link){fragment_of(first), second, false};
    else
        *link = (struct aml_link){fragment_of(second), first, true};
    return link->fragment != NULL;
}

const char *places_embedded_file(const struct places *places, const struct place *place)
{
    const struct place *file = place->parent ? NULL : places_child(places, place, AML_FILE);
    const char *value = file ? node_field_text(file->node, FIELD_VALUE) : NULL;

    return file && !value ? "" : value;
}

bool places_is_about(const struct places *places, const struct place *submodel, const char *file_value,
                     struct aml_index *index)
{
    const char *embedded = places_embedded_file(places, submodel);
    struct aml_link link;

    if (!embedded)
        return false;
    if (text_equals(caex_last_segment(embedded), caex_last_segment(file_value)))
        return true;
    for (const struct place *place = submodel->next; place && place->parent; place = place->next)
        if (place_link(place, &link) && text_starts_with(link.fragment, "AML/") &&
            aml_index_find(index, link.fragment))
            return true;
    return false;
}

bool property_has_value(const struct node *property, const struct caex *attribute)
{
    const char *ours = caex_value(attribute);
    const char *theirs = node_field_text(property, FIELD_VALUE);
    const char *name = node_field_text(property, FIELD_VALUE_TYPE);
    const enum xsd_type type =
        name && text_starts_with(name, "xs:") ? xsd_type_named(name + 3, strlen(name + 3)) : XSD_STRING;
    int order = 0;

    if (!ours || !theirs)
        return !ours && (!theirs || text_is_blank(theirs, strlen(theirs)));
    if (text_equals(ours, theirs) || text_equals(attribute->exact_value, theirs))
        return true;
    if (type == XSD_BOOLEAN)
        return text_equals(caex_boolean(ours), caex_boolean(theirs));
    return xsd_is_numeric(type) && xsd_compare_numbers(ours, theirs, &order) && order == 0;
}
