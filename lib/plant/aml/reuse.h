/* Finds the properties and entities of other submodels that already stand for what is published. */
#ifndef PLANT_AML_REUSE_H
#define PLANT_AML_REUSE_H

#include "plant/aml/places.h"
#include "plant/aml/selection.h"

/* Sets `existing` where a match is beyond doubt. `submodels` are the references of the shell to whose
   submodels the search is kept; with NULL it covers all. */
void aml_find_existing(struct selection *selection, const struct places *places, const struct node *submodels,
                       note_function note);
/* What the AAS owned in the submodel of an earlier import, it goes on owning, with its value. */
void aml_keep_owned(struct selection *selection, const struct places *places, const struct place *earlier,
                    struct aml_index *index, note_function note);

#endif
