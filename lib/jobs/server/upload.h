/* Sends attachments and thumbnails. */
#ifndef JOBS_SERVER_UPLOAD_H
#define JOBS_SERVER_UPLOAD_H

#include "jobs/server/cargo.h"

/* Those that are absent or different. Where the server wants an old one out of the way first, it is fetched
   before that, and put back if the new one does not arrive. */
bool upload_enclosures(struct repository *repository, struct parcels parcels, struct error *error);

#endif
