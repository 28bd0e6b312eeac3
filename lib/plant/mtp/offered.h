/* The names under which a module's procedures and parameters are offered. An order comes back with them. */
#ifndef PLANT_MTP_OFFERED_H
#define PLANT_MTP_OFFERED_H

#include "plant/mtp/module.h"

struct offered {
    const struct caex *service;
    const struct caex *procedure; /* the service itself, where it has none */
    const char *semantic_id;
};

struct offered_parameter {
    const struct caex *source;
    const char *name;
};

size_t offered_count(const struct module *module);
const struct offered *offered_list(const struct module *module, const char *type_id, struct arena *arena);
/* The list ends in one without a source. */
const struct offered_parameter *offered_parameters(const struct module *module, const struct offered *entry,
                                                   struct arena *arena);

#endif
