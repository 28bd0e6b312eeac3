/* Finds out whether a repair would make a file valid, by making it and throwing the result away. */
#ifndef JOBS_CONVERT_REHEARSAL_H
#define JOBS_CONVERT_REHEARSAL_H

#include "check/findings.h"
#include "package/package.h"

struct rehearsal {
    const char *path;
    const struct findings *findings; /* of that file */
    enum version version;            /* that the result must have; VERSION_NONE for any */
    const struct package_limits *limits;
};

/* Appends the command that mends all errors, without its operand. False where there is none, or where the
   file is too large to try. */
bool rehearse_repair(const struct rehearsal *rehearsal, struct buffer *command);

#endif
