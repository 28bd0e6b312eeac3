/* Inside flow/: the package at hand with a few changes. Unlike repack/ it mends nothing: each part that the
   job does not change keeps its name and its bytes, the relationships and the content types included. */
#ifndef FLOW_AMENDMENT_H
#define FLOW_AMENDMENT_H

#include "flow/destination.h"

struct destination *amendment_new(struct destination base, const struct aasx *aasx) NEVER_NULL;

#endif
