/* Builds the submodel that embeds an AutomationML file and publishes parts of it. */
#ifndef PLANT_AML_SUBMODEL_H
#define PLANT_AML_SUBMODEL_H

#include "doc/build.h"
#include "flow/flow.h"
#include "plant/aml/selection.h"
#include "plant/aml/vocabulary.h"

struct aml_submodel {
    const char *id;
    const struct aml_vocabulary *vocabulary;
    const struct selection *selection;
    const struct caex *entry; /* or NULL */
    const char *asset_id;     /* of the selection's entry element, where the user has named it; or NULL */
    const char *file_value;
    const char *content_type;
    const char *version;
    bool names_containers; /* metamodel 3.0 forbids that */
};

bool add_aml_submodel(struct flow *flow, struct builder *builder, const struct aml_submodel *submodel,
                      struct error *error);

#endif
