/* What is to be done to one product, from a recipe file or from a bidding message. */
#ifndef PLANT_PLC_RECIPE_H
#define PLANT_PLC_RECIPE_H

#include "plant/plc/plant.h"

/* All texts are words. */
struct step {
    enum plc_method action; /* PLC_GIVE, PLC_CHANGE or PLC_TRANSPORT */
    bool either_action;     /* Give or Change, whichever the best device does */
    const char *operation;
    const char *material;
    const char *amount;
    const char *destination; /* of PLC_TRANSPORT */
};

struct recipe {
    const char *product;
    const char *position; /* where the product stands; NULL takes it to be at the first device */
    struct step *steps;
    size_t step_count;
    struct arena arena;
};

/* The recipe must be freed after a failure too. */
bool recipe_load(const char *path, struct recipe *recipe, struct error *error);
/* One step from the call or the acceptance on standard input. `operation`, unless NULL, replaces the
 * message's. */
bool recipe_from_order(const struct plant *plant, const char *operation, struct recipe *recipe,
                       struct error *error);
void recipe_free(struct recipe *recipe);

#endif
