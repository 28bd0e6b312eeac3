/* Which submodel a finding lies in, for a report that gives each submodel a verdict. */
#ifndef CHECK_REPORT_SUBMODELS_H
#define CHECK_REPORT_SUBMODELS_H

#include "check/findings.h"

struct template_set;

/* For check_options.check_submodel: as template_set_check, but it also keeps the submodel's place, and lists
   the submodel even where `templates` is NULL. */
void submodels_check(const struct template_set *templates, const struct node *submodel,
                     struct findings *findings);
/* The errors and warnings within each of findings->submodels, for the caller to free. The findings are
 * sorted. */
struct tally *submodels_tally(const struct findings *findings) NEVER_NULL;

#endif
