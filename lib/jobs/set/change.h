/* Inside set/: the second walk, which carries out the requests. */
#ifndef JOBS_SET_CHANGE_H
#define JOBS_SET_CHANGE_H

#include "jobs/set/job.h"

/* Returns whether the item stays. Its new nodes last until the next call. */
bool change_item(struct set_job *job, const struct document *document, struct node *item);

#endif
