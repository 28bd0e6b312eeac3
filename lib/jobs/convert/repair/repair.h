/* The changes that validity needs, and no others. Nothing is made up but for words that mean "not known", and
   a value that cannot stay where it is moves to an extension. What cannot be mended so stays as it is. */
#ifndef JOBS_CONVERT_REPAIR_REPAIR_H
#define JOBS_CONVERT_REPAIR_REPAIR_H

#include "base/map.h"
#include "jobs/convert/editor.h"
#include "jobs/convert/inventory.h"
#include "jobs/convert/shelf.h"

/* Set the first two members, and leave the others zero. */
struct repair {
    struct editor *editor;
    struct inventory *inventory; /* a first walk fills it; in the second, references follow it */

    struct shelf shelf;
    const struct node *specifications; /* the list of a concept that is being mended */
    const struct node *english_name;   /* that concept's display name, or NULL */
    struct map ids;                    /* of the shells and submodels so far, with the hash of each */
    size_t nameless;                   /* identifiables so far that had neither an id nor an idShort */
    struct arena arena;
};

/* Takes a bound item, which must then be bound anew. False where nothing is left of it.
   Under 1.0 and 2.0, which have no extensions, only idShorts are mended. */
bool repair_item(struct repair *repair, struct node *item);
void repair_free(struct repair *repair);

#endif
