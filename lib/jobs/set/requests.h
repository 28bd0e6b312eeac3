/* Inside set/: what the user asks for, and the first walk, which finds where that is. */
#ifndef JOBS_SET_REQUESTS_H
#define JOBS_SET_REQUESTS_H

#include "jobs/set/job.h"

bool requests_read(struct set_job *job, struct error *error);
void requests_survey(struct set_job *job, const struct node *item);
/* Chooses the reading of each, and refuses those that lead nowhere or to several places. */
void requests_settle(struct set_job *job);
void requests_free(struct set_job *job);

bool request_concerns_item(const struct set_job *job, const struct request *request);
enum rank request_rank(const struct set_job *job, const struct request *request, const struct path_hit *hit);
/* What follows the submodel's idShort or id in the path, or NULL where it starts with neither. */
const char *steps_below(const struct node *submodel, const char *path);

/* Tells why a change cannot be made. `json` gives a position in the file of values, and may be NULL. */
void refuse(struct set_job *job, const struct node *json, const char *path, const char *cause);

#endif
