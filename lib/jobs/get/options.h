/* What aas-get is asked for. */
#ifndef JOBS_GET_OPTIONS_H
#define JOBS_GET_OPTIONS_H

#include "base/list.h"
#include "base/notes.h"
#include "base/progress.h"
#include "package/package.h"

enum get_format { GET_LINES, GET_JSON, GET_CSV };

struct query {
    const char *name;
    struct string_list paths; /* alternatives: in each file, the first that finds a value counts */
};

struct get_options {
    const struct query *queries;
    size_t query_count; /* 0 with GET_CSV asks for all values */
    enum get_format format;
    const char *language; /* NULL for all */
    bool is_raw;          /* line breaks within a line stay */
    bool names_files;
    bool is_terminal;
    size_t threads; /* 0 is one for each processor */
    const struct package_limits *limits;
    struct progress *progress; /* counts files; may be NULL */
    note_function note;
    bool (*write)(const void *bytes, size_t length); /* false ends the job, and the caller tells why */
};

#endif
