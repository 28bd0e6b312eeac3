/* A model into another format or version: read, changed one identifiable at a time, checked, and only then
   written. A first walk notes assets and new names in an inventory, and the last one changes. The checker
   judges the result, so a gap in the repairs shows as a finding and never as a wrong file. */
#ifndef JOBS_CONVERT_CONVERT_H
#define JOBS_CONVERT_CONVERT_H

#include "flow/options.h"

struct convert_options {
    /* Its version is VERSION_NONE for the input's own, and for 3.0 of a release candidate. With `portable`,
       what can be is also mended. */
    struct flow_options flow;
    bool repair;
    const char *language; /* of the texts that name none, or NULL */
    bool quiet;           /* count the changes, and do not list them */
};

/* "-" is standard input. An invalid result is STATUS_INVALID, with its findings in the notes. */
bool convert(const char *path, const struct convert_options *options, struct error *error);

#endif
