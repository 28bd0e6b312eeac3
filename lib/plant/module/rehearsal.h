/* For a dry run: what a willing module would make of a write, done to our own copy of its variables. */
#ifndef PLANT_MODULE_REHEARSAL_H
#define PLANT_MODULE_REHEARSAL_H

#include "plant/module/turn.h"

/* With `runs_through`, a procedure that completes by itself does so at once. */
void rehearse(const struct write *write, bool runs_through, struct arena *arena);

#endif
