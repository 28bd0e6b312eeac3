/* An existing 3.x environment: where each of its elements stands, and which of them link to AutomationML.
   The environment need not be valid, and must outlive this. */
#ifndef PLANT_AML_PLACES_H
#define PLANT_AML_PLACES_H

#include "doc/node.h"
#include "plant/aml/fragment.h"

/* A submodel, or an element that a reference can reach. */
struct place {
    const struct place *parent;
    const struct place *submodel;
    struct place *next; /* in the order of the document, so a submodel's elements follow it */
    const struct node *node;
    const char *type; /* as in a key */
    const char *key;  /* an id, an idShort or an index */
};

struct places {
    struct place *first;
    struct scoped_map by_key;
    struct scoped_map units; /* of the concept descriptions, by id */
};

/* A relationship or reference with one side in the file. */
struct aml_link {
    const char *fragment;
    const struct node *model_side; /* a reference; NULL for an entry point */
    bool aas_owns;
};

void places_build(struct places *places, const struct node *environment);
void places_free(struct places *places);
/* NULL where the reference leads nowhere. */
const struct place *places_resolve(const struct places *places, const struct node *reference);
/* The child with this idShort; with a NULL parent, the submodel with this id. */
const struct place *places_child(const struct places *places, const struct place *parent, const char *key);
/* From its own data specification, or from its concept description; or NULL. */
const char *places_unit(const struct places *places, const struct place *property);
/* "Submodel.List[0].Name" */
void place_add_path(struct buffer *out, const struct place *place);

bool place_link(const struct place *place, struct aml_link *link);
/* The File value, where the place is a submodel that embeds AutomationML; otherwise NULL. */
const char *places_embedded_file(const struct places *places, const struct place *place);
/* Whether it embeds a file of this name, or links to an ID that the indexed file has. */
bool places_is_about(const struct places *places, const struct place *submodel, const char *file_value,
                     struct aml_index *index);
/* Whether the attribute's value is the property's: "5.0" is "5" in a number, and "True" is "1" in a boolean.
 */
bool property_has_value(const struct node *property, const struct caex *attribute);

/* Takes NULL, and returns NULL for anything but a string. */
const char *reference_last_value(const struct node *reference);

#endif
