/* Inside set/: keeps the parts of a package in step with the Files that name them. */
#ifndef JOBS_SET_FILES_H
#define JOBS_SET_FILES_H

#include "jobs/set/job.h"

/* In the first walk. */
void files_count(struct set_job *job, const struct node *item);
/* Gives the request's file to a File, a Blob or a default thumbnail. */
bool files_attach(struct set_job *job, struct request *request, struct node *node, const char *steps,
                  struct error *error);
/* For what is about to be removed. */
void files_drop(struct set_job *job, const struct node *node);
/* These two stand around the setting of values. A File must not come to name a part that is not there. */
void files_remember(struct set_job *job, const struct node *item, struct hash_map *known);
void files_check_new(struct set_job *job, const struct node *item, const struct hash_map *known);

#endif
