/* A model with the values that were read. */
#ifndef PLANT_LIVE_SNAPSHOT_H
#define PLANT_LIVE_SNAPSHOT_H

#include "plant/live/links.h"

/* Writes the flow's input and finishes the flow; see live_read. */
bool snapshot_write(const struct live_links *links, struct flow *flow, struct error *error);

#endif
