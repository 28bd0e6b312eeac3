/* Mends what is valid in 3.x, but breaks widespread software (model/portable.h). No value is lost: one that
   cannot stay moves to an extension. */
#ifndef JOBS_CONVERT_PORTABILITY_H
#define JOBS_CONVERT_PORTABILITY_H

#include "jobs/convert/shelf.h"

/* Set the members up to the gap, and leave the others zero. */
struct portability {
    struct editor *editor;
    bool is_thorough; /* otherwise only spellings change, and all stays in its place */
    bool is_repacked; /* the files come from one package, and go to another */
    /* With the editor's context: what a File's value will be in the package, or NULL. */
    const char *(*packed_path)(void *context, const struct node *path);

    size_t respelt_languages; /* which are only counted, unless it is thorough */
    struct shelf shelf;
};

/* Takes a bound item, valid or not, which must then be bound anew. */
void make_portable(struct portability *job, struct node *item);

#endif
