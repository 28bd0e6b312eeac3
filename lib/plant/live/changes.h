/* Reads the linked nodes again and again, and prints what has changed. */
#ifndef PLANT_LIVE_CHANGES_H
#define PLANT_LIVE_CHANGES_H

#include "plant/live/links.h"

/* The groups must have been read once. Returns when the transport has an interruption. */
void changes_follow(struct live_links *links, struct transport *transport, int64_t interval,
                    note_function note);

#endif
