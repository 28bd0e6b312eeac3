/* Writes a model less what a partner is not to see. */
#ifndef JOBS_FILTER_FILTER_H
#define JOBS_FILTER_FILTER_H

#include "base/list.h"
#include "flow/options.h"

struct filter_options {
    struct flow_options flow;
    struct string_list languages; /* an empty list keeps all, as does an empty `keep` */
    struct string_list keep;
    struct string_list drop;
    const char *view;
    const char *role;
    bool prune;
    bool verbose; /* name each thing that is removed */
};

/* Where it fails, nothing is written. */
bool filter_file(const char *path, const struct filter_options *options, struct error *error);

#endif
