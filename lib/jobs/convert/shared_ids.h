/* Stores keep identifiables of all classes under their id alone, so a concept description must not share one.
   It is the concept that gives way: references keep their values, and so their meaning. */
#ifndef JOBS_CONVERT_SHARED_IDS_H
#define JOBS_CONVERT_SHARED_IDS_H

#include "base/map.h"
#include "jobs/convert/editor.h"

/* A zeroed struct is empty. */
struct id_register {
    struct map uses;
    struct arena arena;
};

/* Call it for all items before the first concept is separated. */
void id_register_note(struct id_register *ids, const struct node *item);
/* Numbers the id if it is taken. False where the concept repeats an earlier one, and is to be left out. */
bool separate_concept(struct id_register *ids, struct editor *editor, struct node *concept);
void id_register_free(struct id_register *ids);

#endif
