/* The service requester: it takes a product through the steps of its recipe. */
#ifndef PLANT_PLC_REQUESTER_H
#define PLANT_PLC_REQUESTER_H

#include "plant/plc/survey.h"

struct requester {
    struct caller caller;
    const char *queue_folder;
    const struct string_list *only; /* the devices that may do the work; all where it is empty */
    bool insists_on_best;           /* waits for the best device even when another is free */
    int64_t longest_wait;           /* milliseconds, for the devices of one step */
};

/* Stops at the first step that fails. It holds no device when it returns. */
bool requester_run(const struct requester *requester, const struct recipe *recipe, struct error *error);
/* The price of the best device for the recipe's first step. Nothing is reserved. */
bool requester_quote(const struct requester *requester, const struct recipe *recipe, struct decimal *price,
                     struct error *error);

#endif
