/* Inside set/: finds an element by its name or index, or makes it as its template describes it. */
#ifndef JOBS_SET_ELEMENTS_H
#define JOBS_SET_ELEMENTS_H

#include "jobs/set/job.h"

/* NULL where the owner has none, or several. */
struct node *element_at(struct set_job *job, struct node *owner, const struct path_step *step);
/* Makes it where it is absent. `class` is for a place where the template admits any; CLASS_NONE makes
   nothing. The error does not name the owner. */
struct node *element_reach(struct set_job *job, struct node *owner, const struct path_step *step,
                           enum model_class class, struct error *error);

#endif
