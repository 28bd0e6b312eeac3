/* Pairs the equal items of two ordered sequences so that few edits remain, also where many items are equal.
 */
#ifndef JOBS_DIFF_ALIGNMENT_H
#define JOBS_DIFF_ALIGNMENT_H

#include "jobs/diff/pairing.h"

/* For a pairing without pairs, whose keys are the digests of the items. */
void pair_in_order(struct pairing *pairing);

#endif
