/* Inside fill/: a row from ValueOnly JSON. */
#ifndef JOBS_FILL_JSON_ROW_H
#define JOBS_FILL_JSON_ROW_H

#include "jobs/fill/row.h"

/* `json` is an object of submodels; where the plan has only one, it may also be the value of that. The first
   reading of a row gives the plan its slots. */
void json_row_read(struct plan *plan, struct arena *arena, const struct node *json, struct row *row);

#endif
