#include "plant/aml/places.h"

#include "base/text.h"
#include "model/xsd.h"
#include "plant/aml/vocabulary.h"
#include "plant/caex/naming.h"

/* The types that matter here, with the member that holds their children. */
static const struct {
    const char *type;
    const char *children;
} element_types[] = {
    {"Property", NULL},
    {"RelationshipElement", NULL},
    {"SubmodelElementCollection", "value"},
    {"SubmodelElementList", "value"},
    {"Entity", "statements"},
    {"AnnotatedRelationshipElement", "annotations"},
    {"Submodel", "submodelElements"},
    {"ReferenceElement", NULL},
    {"File", NULL},
};

const char *member_text(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

static const json_t *last_key(const json_t *reference)
{
    const json_t *keys = json_object_get(reference, "keys");

    return json_array_size(keys) ? json_array_get(keys, json_array_size(keys) - 1) : NULL;
}

const char *reference_last_value(const json_t *reference)
{
    return member_text(last_key(reference), "value");
}

static bool is_list(const struct place *place)
{
    return place && text_equals(place->type, "SubmodelElementList");
}

/* Returns where the next place is to be linked. */
static struct place **add_places(struct places *places, const json_t *array, const struct place *parent,
                                 struct place **link)
{
    struct arena *arena = &places->by_key.keys;

    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *json = json_array_get(array, i);
        const char *name = member_text(json, parent ? "idShort" : "id");
        const char *key = is_list(parent) ? arena_printf(arena, "%zu", i) : name;
        const char *children = NULL;

        if (!key)
            continue;

        struct place *place = arena_allocate(arena, sizeof *place);

        *place =
            (struct place){parent, parent ? parent->submodel : place, NULL, json, "SubmodelElement", key};
        for (size_t row = 0; row < COUNT_OF(element_types); row++) {
            if (text_equals(member_text(json, "modelType"), element_types[row].type)) {
                place->type = element_types[row].type;
                children = element_types[row].children;
            }
        }
        scoped_add(&places->by_key, parent, 0, key, place);
        if (name && name != key)
            scoped_add(&places->by_key, parent, 0, name, place);
        *link = place;
        link = add_places(places, children ? json_object_get(json, children) : NULL, place, &place->next);
    }
    return link;
}

void places_build(struct places *places, const json_t *environment)
{
    const json_t *concepts = json_object_get(environment, "conceptDescriptions");

    *places = (struct places){0};
    add_places(places, json_object_get(environment, "submodels"), NULL, &places->first);
    for (size_t i = 0; i < json_array_size(concepts); i++) {
        json_t *concept = json_array_get(concepts, i);

        if (member_text(concept, "id"))
            scoped_add(&places->concepts, NULL, 0, member_text(concept, "id"), concept);
    }
}

void places_free(struct places *places)
{
    scoped_free(&places->by_key);
    scoped_free(&places->concepts);
}

const struct place *places_child(const struct places *places, const struct place *parent, const char *key)
{
    return key ? scoped_get(&places->by_key, parent, 0, key) : NULL;
}

const struct place *places_resolve(const struct places *places, const json_t *reference)
{
    const json_t *keys = json_object_get(reference, "keys");
    const struct place *place = NULL;

    for (size_t i = 0; i < json_array_size(keys) && (place || !i); i++)
        place = places_child(places, place, member_text(json_array_get(keys, i), "value"));
    return place;
}

static const char *own_unit(const json_t *json)
{
    const json_t *first = json_array_get(json_object_get(json, "embeddedDataSpecifications"), 0);

    return member_text(json_object_get(first, "dataSpecificationContent"), "unit");
}

const char *places_unit(const struct places *places, const struct place *property)
{
    const char *concept = reference_last_value(json_object_get(property->json, "semanticId"));
    const char *unit = own_unit(property->json);

    return unit || !concept ? unit : own_unit(scoped_get(&places->concepts, NULL, 0, concept));
}

void place_add_path(struct buffer *out, const struct place *place)
{
    const char *id_short = member_text(place->json, "idShort");

    if (place->parent)
        place_add_path(out, place->parent);
    if (is_list(place->parent))
        buffer_printf(out, "[%s]", place->key);
    else
        buffer_printf(out, "%s%.*s", place->parent ? "." : "", ID_SHORT_LIMIT,
                      id_short ? id_short : place->key);
}

static const char *fragment_of(const json_t *reference)
{
    const char *value = reference_last_value(reference);

    return aml_is_fragment(value) &&
                   text_equals(member_text(last_key(reference), "type"), "FragmentReference")
               ? value
               : NULL;
}

bool place_link(const struct place *place, struct aml_link *link)
{
    const json_t *first = json_object_get(place->json, "first");
    const json_t *second = json_object_get(place->json, "second");

    if (text_equals(place->type, "ReferenceElement"))
        *link = (struct aml_link){fragment_of(json_object_get(place->json, "value")), NULL, false};
    else if (fragment_of(first))
        *link = (struct aml_link){fragment_of(first), second, false};
    else
        *link = (struct aml_link){fragment_of(second), first, true};
    return link->fragment != NULL;
}

const char *places_embedded_file(const struct places *places, const struct place *place)
{
    const struct place *file = place->parent ? NULL : places_child(places, place, AML_FILE);
    const char *value = file ? member_text(file->json, "value") : NULL;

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

bool property_has_value(const json_t *property, const struct caex *attribute)
{
    const char *ours = caex_value(attribute);
    const char *theirs = member_text(property, "value");
    const char *name = member_text(property, "valueType");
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
