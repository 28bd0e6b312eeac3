/* A model into another format or version: read, changed one identifiable at a time, checked, and only then
 * written. */
#ifndef JOBS_CONVERT_CONVERT_H
#define JOBS_CONVERT_CONVERT_H

#include "base/notes.h"
#include "flow/notices.h"
#include "model/version.h"
#include "package/package.h"

struct convert_options {
    const char *output; /* "-" is standard output; a name that ends in .aasx gives a package */
    enum format format;
    bool format_is_chosen; /* otherwise a package keeps the format of its model */
    enum version version;  /* VERSION_NONE: the input's own, and 3.0 for its release candidates */
    bool repair;
    bool portable;        /* also mend what is valid, but breaks widespread software */
    const char *language; /* of the texts that name none, or NULL */
    bool force;           /* write a result that is invalid */
    bool quiet;           /* count the changes, and do not list them */
    enum flood flood;
    struct package_limits limits;
    note_function note;
};

/* "-" is standard input. An invalid result is STATUS_INVALID, with its findings in the notes. */
bool convert(const char *path, const struct convert_options *options, struct error *error);

#endif
