/* Inside pack/: the shell that aasx-pack --asset-id adds. */
#ifndef JOBS_PACK_SHELL_H
#define JOBS_PACK_SHELL_H

#include "base/error.h"
#include "model/version.h"

#include <jansson.h>

/* An environment with the shell, and in metamodels 1.0 and 2.0 with its asset. `submodels` lists the `id` or
   the `identification` of each. A NULL `shell_id` is made from the asset's. */
json_t *shell_environment(const char *asset_id, const char *shell_id, const json_t *submodels,
                          version_set versions, struct error *error);

#endif
