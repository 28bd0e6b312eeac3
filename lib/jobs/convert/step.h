/* Inside convert/: the step of a conversion. */
#ifndef JOBS_CONVERT_STEP_H
#define JOBS_CONVERT_STEP_H

#include "flow/flow.h"
#include "jobs/convert/convert.h"
#include "jobs/convert/portability.h"
#include "jobs/convert/repair/repair.h"
#include "jobs/convert/shared_ids.h"

struct conversion {
    const struct convert_options *options;
    struct flow flow;
    version_set source; /* of the first document */

    struct editor editor;
    struct inventory inventory;
    struct repair repair;
    struct portability portability;
    struct id_register ids;

    /* A walk does what these are set for. */
    bool repairs;
    bool is_checked;
    bool is_written; /* only this walk tells of changes */

    bool is_item_incomplete; /* the reader has reported an error, and lost content of the next item */
    size_t changes[CHANGE_REPAIRED + 1];
};

/* For the next walk. The flow's targets are one version, or V3_X for JSON that is to stay as it is. */
struct step conversion_step(struct conversion *job);

#endif
