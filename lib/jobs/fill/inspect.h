/* Inside fill/: checks a composition as aas-validate --strict --portable --template would. */
#ifndef JOBS_FILL_INSPECT_H
#define JOBS_FILL_INSPECT_H

#include "jobs/fill/compose.h"

/* The findings become complaints of the row. Returns the versions under which it is valid. */
version_set inspect(struct composition *composition);

#endif
