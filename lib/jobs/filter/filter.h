/* Writes a model less what a partner is not to see. */
#ifndef JOBS_FILTER_FILTER_H
#define JOBS_FILTER_FILTER_H

#include "base/error.h"
#include "base/list.h"
#include "base/notes.h"
#include "model/version.h"

struct package_limits;

struct filter_options {
    struct string_list languages; /* an empty list keeps all, as does an empty `keep` */
    struct string_list keep;
    struct string_list drop;
    const char *view;
    const char *role;
    bool prune;

    const char *output; /* "-" is standard output */
    int format;         /* an enum format, or -1 to go by the output's name */
    bool verbose;       /* name each thing that is removed */
    const struct package_limits *limits;
    note_function note;
};

/* Where it fails, nothing is written. */
bool filter_file(const char *path, const struct filter_options *options, struct error *error);

#endif
