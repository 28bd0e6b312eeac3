/* Holds the cargo against what the server has. */
#ifndef JOBS_SERVER_SURVEY_H
#define JOBS_SERVER_SURVEY_H

#include "jobs/server/cargo.h"

/* Gives each parcel its standing. With `tells`, it names those that differ. */
bool survey_parcels(struct repository *repository, struct cargo *cargo, bool tells, struct error *error);
/* Likewise for the enclosures of the parcels that have this standing. */
bool survey_enclosures(struct repository *repository, struct parcels parcels, enum standing standing,
                       bool tells, struct error *error);
/* Reads back the parcels that are in doubt, and names what the server has not kept. */
bool survey_results(struct repository *repository, struct cargo *cargo, struct error *error);

#endif
