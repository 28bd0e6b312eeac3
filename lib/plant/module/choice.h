/* From what a user or a customer has named to the order for a job. A name is the manifest's, or the idShort
   that aas-import makes of it. */
#ifndef PLANT_MODULE_CHOICE_H
#define PLANT_MODULE_CHOICE_H

#include "plant/module/catalogue.h"
#include "plant/module/job.h"

enum { MOST_ASSIGNMENTS = 1000 };

struct service *choose_service(struct catalogue *catalogue, const char *name, struct error *error);
/* SERVICE or SERVICE/PROCEDURE. `module` is the name in a line, or NULL. */
bool choose_target(struct catalogue *catalogue, const char *target, const char *module, struct order *order,
                   struct error *error);
/* Unless the order has a procedure, takes the default or the only one. */
bool choose_default_procedure(struct order *order, struct error *error);
/* The name may end in an index: Products[3]. */
bool choose_value(struct catalogue *catalogue, struct order *order, const char *name, const char *text,
                  struct error *error);

/* What `aas-import mtp --offer` has offered under that id. `type_id` may be NULL. */
bool choose_offered(struct catalogue *catalogue, const char *semantic_id, const char *type_id,
                    struct order *order, struct error *error);
/* Takes each offered parameter that has no value yet from the terms of an order. */
struct terms;
bool choose_agreed_values(struct catalogue *catalogue, const struct terms *terms, struct order *order,
                          struct error *error);

#endif
