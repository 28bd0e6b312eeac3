/* The destination that is a package packed again: every part is kept, and the container is made conformant.
   A model part keeps its bytes, unless something in it has to change. Built items go to the first. */
#ifndef FLOW_REPACK_REPACK_H
#define FLOW_REPACK_REPACK_H

#include "flow/destination.h"

struct destination *repack_new(struct destination base, const struct aasx *aasx, bool gains_items) NEVER_NULL;

#endif
