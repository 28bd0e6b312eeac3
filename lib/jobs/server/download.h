/* Fetches the attachments and thumbnails of a haul, for a package. */
#ifndef JOBS_SERVER_DOWNLOAD_H
#define JOBS_SERVER_DOWNLOAD_H

#include "flow/flow.h"
#include "jobs/server/haul.h"

bool download_files(struct haul *haul, struct error *error);
/* Hands those of the entry to the flow, and gives its tree their values. */
void download_hand_over(const struct entry *entry, struct node *tree, struct flow *flow);

#endif
