/* Pairs elements that are not equal by the values that they share. */
#ifndef JOBS_DIFF_LIKENESS_H
#define JOBS_DIFF_LIKENESS_H

#include "doc/node.h"
#include "jobs/diff/pairing.h"

/* Both pass over items whose key is 0, and items pair only where their keys are equal. */

/* By the values that no sibling has, of which they must share a few, or half of one's. */
void pair_by_own_values(struct pairing *pairing, const struct node **const items[AGE_COUNT]);
/* By any values, the most alike first. */
void pair_by_any_values(struct pairing *pairing, const struct node **const items[AGE_COUNT]);

#endif
