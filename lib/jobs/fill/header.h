/* Inside fill/: from what people write above a column to the element that they mean. A header is a path or
   any end of one. Case, spaces, hyphens and underscores do not count, and "[0]" may be left out. */
#ifndef JOBS_FILL_HEADER_H
#define JOBS_FILL_HEADER_H

#include "doc/path.h"
#include "jobs/fill/plan.h"

struct target {
    struct slot *slot;
    const char *steps; /* "", "#min" or "@de" */
};

/* Adds the slots on the way. The error says what is wrong with the header, and quotes it. */
bool header_resolve(struct plan *plan, const char *header, struct target *target, struct error *error);
/* Whether it names any element, be it one or several. */
bool header_is_known(struct plan *plan, const char *header);
/* One step, whose name is terminated. `class` is what a new element would be. */
struct slot *header_step(struct plan *plan, struct slot *owner, const struct path_step *step,
                         enum model_class class, struct error *error);

/* Whether two names differ only in what does not count. */
bool header_names_agree(const char *one, const char *other);
/* A language tag whose first part is in lower case, after an "@". */
const char *language_steps(struct arena *arena, const char *tag) NEVER_NULL;

#endif
