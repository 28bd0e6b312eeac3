/* The two jobs of aasx-pack. Both validate first, and write nothing on an error. */
#ifndef JOBS_PACK_PACK_H
#define JOBS_PACK_PACK_H

#include "flow/options.h"

struct pack_options {
    struct flow_options flow;
    const char *asset_id; /* for a new shell, or NULL */
    const char *shell_id; /* NULL: made from the asset's */
};

/* Merges JSON, XML and AASX files by id into one model part. */
bool pack_files(const char *const *paths, size_t count, const struct pack_options *options,
                struct error *error);

/* Packs an extracted package again: every part is kept, and the container is made conformant. */
bool pack_folder(const char *path, const struct pack_options *options, struct error *error);

#endif
