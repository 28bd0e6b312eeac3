/* Which devices could do a step, and how well. */
#ifndef PLANT_PLC_SURVEY_H
#define PLANT_PLC_SURVEY_H

#include "plant/plc/caller.h"
#include "plant/plc/queue.h"
#include "plant/plc/recipe.h"

struct candidate {
    const struct device *device;
    enum plc_method action;
    unsigned support;
    struct queue_place place;
};

/* The best first, and equals in the order of the plant file. */
struct candidates {
    size_t count;
    struct candidate items[MOST_DEVICES];
};

struct survey {
    struct candidates workers; /* storages or mixers; none for a Transport */
    struct candidates movers;  /* manipulators, where a worker or the destination needs one */
};

/* Whether the product has to be moved before this device can work on it. */
bool needs_transport(const char *position, const struct device *device);

/* `position` is the product's. Unless `only` is empty, it names the devices that may be workers.
   A device that fails is noted and passed over. It is an error when none is left. */
bool survey_plant(const struct caller *caller, const struct recipe *recipe, const struct step *step,
                  const char *position, const struct string_list *only, struct survey *survey,
                  struct error *error);

#endif
