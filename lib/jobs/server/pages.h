/* Follows the pages of a list to their end. */
#ifndef JOBS_SERVER_PAGES_H
#define JOBS_SERVER_PAGES_H

#include "jobs/server/haul.h"

/* Every identifiable of the server. */
bool pages_take_all(struct haul *haul, struct error *error);
/* The shells of the assets in the options, whether or not the server applies the filter. */
bool pages_take_assets(struct haul *haul, struct error *error);

#endif
