/* What the user asks of a comparison. */
#ifndef JOBS_DIFF_OPTIONS_H
#define JOBS_DIFF_OPTIONS_H

#include "base/notes.h"
#include "package/package.h"

/* This name stands for a model without content, as git gives it for a file that is added or deleted. */
#define EMPTY_MODEL "/dev/null"

struct diff_options {
    bool values_only;
    bool json;
    bool colour;
    bool ignores_folders; /* the files beside a plain model are not its attachments */
    const char *heading;  /* NULL, or a line to print before the first change */
    const struct package_limits *limits;
    note_function note; /* may be called on two threads */
};

#endif
