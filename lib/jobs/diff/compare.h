/* Walks down two trees where their digests differ, and reports each difference at its smallest place. */
#ifndef JOBS_DIFF_COMPARE_H
#define JOBS_DIFF_COMPARE_H

#include "jobs/diff/report.h"

struct comparison {
    struct report *report;
    struct map renamed;             /* as children_pair takes it */
    size_t unseen_files[AGE_COUNT]; /* that this side lacks, being a plain model, while the other has them */
};

/* Either may be NULL. */
void compare_nodes(struct comparison *comparison, const struct node *old, const struct node *new);

#endif
