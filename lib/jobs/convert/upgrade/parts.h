/* Inside the upgrade. */
#ifndef JOBS_CONVERT_UPGRADE_PARTS_H
#define JOBS_CONVERT_UPGRADE_PARTS_H

#include "jobs/convert/upgrade/upgrade.h"

struct upgrading {
    struct editor *editor;
    struct inventory *inventory;
};

/* Takes an object whose members have their new names and their old content. False: leave it out. */
bool upgrade_by_class(const struct upgrading *job, struct node *object);
void upgrade_reference(struct editor *editor, struct node *reference);
/* An Identifier or a Reference becomes its id. False where it has none. */
bool upgrade_identifier(struct editor *editor, struct node *object);

/* The id that an Identifier holds or that a Reference ends in, or NULL. It may be a number. */
const struct node *id_node_within(const struct node *object);
const char *id_within(const struct node *object);
/* `owner` starts the message: "" or "the asset's ". */
void tell_left_out(struct editor *editor, const struct node *node, const char *owner);
/* Tells of all else in an object that gives way to one node within it. `kept` may be NULL. */
void tell_rest_left_out(struct editor *editor, const struct node *wrapper, const struct node *kept);
/* The wrapper takes the value of that node, after telling of the rest. */
void unwrap(struct editor *editor, struct node *wrapper, const struct node *kept);

#endif
