/* Values that cannot stay where they are become extensions, named after their old place. */
#ifndef JOBS_CONVERT_SHELF_H
#define JOBS_CONVERT_SHELF_H

#include "jobs/convert/editor.h"

/* For the item at hand. Set the editor, and leave the others zero. */
struct shelf {
    struct editor *editor;
    struct shelved *first;
    struct shelved *last;
};

/* Keeps a copy of the value for an extension of the nearest referable, and returns the extension's name. */
const char *shelf_keep(struct shelf *shelf, const struct node *node) NEVER_NULL;
/* Adds the extensions. Call it last, since they must not take names that are in use. */
void shelf_attach(struct shelf *shelf);

#endif
