/* Inside convert/: one walk over the input. */
#ifndef JOBS_CONVERT_CONVERSION_H
#define JOBS_CONVERT_CONVERSION_H

#include "check/checker.h"
#include "doc/replay.h"
#include "flow/destination.h"
#include "jobs/convert/convert.h"
#include "jobs/convert/portability.h"
#include "jobs/convert/repair/repair.h"
#include "jobs/convert/shared_ids.h"

struct conversion {
    const struct convert_options *options;
    struct replay replay;
    struct notices notices;
    version_set source;  /* of the first document */
    version_set targets; /* one version, or V3_X for JSON that is to stay as it is */

    struct draft draft;
    struct inventory inventory;
    struct repair repair;
    struct portability portability;
    struct id_register ids;

    /* A walk does what these are set for. */
    bool repairs;
    struct checker *checker;
    struct destination *destination; /* only this walk tells of changes */

    bool is_item_incomplete; /* the reader has reported an error, and lost content of the next item */
    struct findings findings;
    size_t changes[CHANGE_REPAIRED + 1];
};

bool conversion_walk(struct conversion *job, struct error *error);

#endif
