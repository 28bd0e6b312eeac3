/* From a manifest to services: each name leads to an interface, and each of its variables to a node or a
   constant. */
#ifndef PLANT_MODULE_CATALOGUE_H
#define PLANT_MODULE_CATALOGUE_H

#include "plant/module/service.h"
#include "plant/mtp/module.h"

/* Start with {.project = {.note = ...}}, and close it even after a failure. It must stay where it is. */
struct catalogue {
    struct project project;
    struct module module;
    struct arena arena;
};

bool catalogue_open(struct catalogue *catalogue, const char *path, struct error *error);
void catalogue_close(struct catalogue *catalogue);
bool catalogue_has_server(const struct catalogue *catalogue, const char *name);

/* Each call gives new variables, so that modules of one type can share a catalogue. */
struct service *catalogue_service(struct catalogue *catalogue, const struct caex *source) NEVER_NULL;
/* NULL where the item has no identifier. */
struct variable *catalogue_item(struct catalogue *catalogue, const struct caex *item, const char *name);

#endif
