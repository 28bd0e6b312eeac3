/* Inside flow/: takes over from a donor all that the new model has not named, related as it was. */
#ifndef FLOW_BUNDLE_HERITAGE_H
#define FLOW_BUNDLE_HERITAGE_H

#include "flow/bundle/attachments.h"

struct heir {
    struct attachments *attachments; /* with the donor, and the parts that were taken so far */
    struct notices *notices;
    enum version version;
    const char *origin_name;
    const char *model_name;
    const char *properties_name; /* of the new core properties, or NULL */
};

void inherit_rest(const struct heir *heir);

#endif
