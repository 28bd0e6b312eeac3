/* What can be made of a module. */
#ifndef PLANT_MTP_MTP_H
#define PLANT_MTP_MTP_H

#include "base/output.h"
#include "flow/flow.h"
#include "plant/mtp/module.h"

struct mtp_options {
    const char *asset_id;   /* of the one module; or NULL */
    const char *type_id;    /* of its type; or NULL */
    const char *file_value; /* as project_file_value gives it */
    bool type_only;
};

/* Adds an environment of 3.0, list by list: a type shell and an instance shell after IDTA 02001, and the
 * services. */
bool mtp_import(const struct module *module, const struct mtp_options *options, struct flow *flow,
                struct error *error);
/* Writes an offer for i40-bid that lacks only its prices; after a failure nothing at all. */
bool mtp_offer(const struct module *module, const struct mtp_options *options, struct output *output,
               struct error *error);

/* Both leave the findings sorted. */
void mtp_check(const struct module *module, struct findings *findings);
/* Each line of the input is one transport order: the ids or names of the procedures that it went through.
   A line that starts with a brace is one of `i40-mtp status --watch`. */
bool mtp_check_orders(struct input *input, struct findings *findings, struct error *error);

/* Inside mtp/. */
const char *mtp_type_id(struct arena *arena, const struct module *module, const struct mtp_options *options);
bool add_services(struct flow *flow, const struct module *module, const char *id, const char *file_submodel,
                  struct error *error);
bool add_live_values(struct flow *flow, const struct module *module, const char *id, struct error *error);

#endif
