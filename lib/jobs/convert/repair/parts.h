/* Inside the repair. The functions that return bool return whether the node stays; the caller removes it. */
#ifndef JOBS_CONVERT_REPAIR_PARTS_H
#define JOBS_CONVERT_REPAIR_PARTS_H

#include "jobs/convert/repair/repair.h"

#define repaired(repair, node, ...) editor_tell((repair)->editor, CHANGE_REPAIRED, (node), __VA_ARGS__)

/* repair_steps.c. A reason continues the sentence that starts with the node's name: "is no number". */

/* Moves the value to an extension and tells of it; a void node is only told of. Returns false, for `return
 * shelve(...)`. */
bool shelve(struct repair *repair, const struct node *node, const char *reason);
/* Also removes the member, if there is one. */
void shelve_field(struct repair *repair, struct node *object, enum field field, const char *reason);
/* Gives a scalar another text, and keeps the old one unless it is empty. */
void replace_and_shelve(struct repair *repair, struct node *scalar, const char *text, const char *reason);
/* Gives a scalar a text that says the same. */
void respell(struct repair *repair, struct node *scalar, const char *text);
/* Adds a member that was missing. */
void supply(struct repair *repair, struct node *object, enum field field, const char *text);

/* repair_strings.c */
bool mend_string(struct repair *repair, struct node *string);

/* These take an object whose members have been mended. */
bool mend_by_class(struct repair *repair, struct node *object);
void mend_element(struct repair *repair, struct node *element);
bool mend_data_specification(struct repair *repair, struct node *embedded);
void mend_concept(struct repair *repair, struct node *concept);
bool mend_reference(struct repair *repair, struct node *reference);
/* Gives the keys the names that their targets now have. */
void follow_renamings(struct repair *repair, struct node *keys);

/* repair_names.c: the idShorts of the item and of all below it. */
void mend_names(struct repair *repair, struct node *item);

static inline bool was_upgraded(const struct repair *repair)
{
    return repair->editor->source & BEFORE_V3;
}

#endif
