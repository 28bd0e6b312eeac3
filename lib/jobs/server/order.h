/* What is referred to goes before what refers to it. */
#ifndef JOBS_SERVER_ORDER_H
#define JOBS_SERVER_ORDER_H

#include "jobs/server/cargo.h"

/* Some servers have one space of ids for all kinds. There a concept description must not take the id of a
   submodel or a shell, as those of many published templates would, and so it comes last. */
enum round { ROUND_CONCEPTS, ROUND_SUBMODELS, ROUND_SHELLS, ROUND_NAMESAKES };

/* By round, and within it by the depth of their references. A circle of references is cut somewhere. */
void cargo_sort(struct cargo *cargo);
/* The parcels from `start` on that may be written at the same time. */
struct parcels cargo_wave(const struct cargo *cargo, size_t start);

#endif
