/* What two packages hold beside their models: thumbnail, core properties, and parts that no File names. */
#ifndef JOBS_DIFF_EXTRAS_H
#define JOBS_DIFF_EXTRAS_H

#include "jobs/diff/report.h"

/* Call it after both sides have been read. A failure is left in its side. */
void compare_extras(struct report *report);

#endif
