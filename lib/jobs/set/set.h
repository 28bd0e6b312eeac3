/* Changes values in a model, and nothing else. */
#ifndef JOBS_SET_SET_H
#define JOBS_SET_SET_H

#include "base/list.h"
#include "flow/options.h"

struct set_options {
    struct flow_options flow;
    struct string_list values;      /* files of ValueOnly JSON */
    struct string_list assignments; /* PATH=VALUE */
    struct string_list attachments; /* PATH=FILE */
    struct string_list removals;    /* PATH */
    struct string_list templates;   /* files and folders */
    const char *language;           /* of a text that names none; may be NULL */
    bool each;                      /* a path may match several places */
};

/* Tells every change that cannot be made. Where it fails, nothing is written. */
bool set_in_file(const char *path, const struct set_options *options, struct error *error);

#endif
