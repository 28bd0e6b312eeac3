/* The destination that is a new package: one model part, and the files that it names. They are looked up in
   the package that an item came from, or else in the donor, in the folder `files`, or beside the input. */
#ifndef FLOW_BUNDLE_BUNDLE_H
#define FLOW_BUNDLE_BUNDLE_H

#include "flow/bundle/donor.h"
#include "flow/destination.h"

/* A donor that has a package keeps all but its model and its signatures. */
struct destination *bundle_new(struct destination base, struct donor *donor) NEVER_NULL;

#endif
