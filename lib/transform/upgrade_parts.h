/* Inside the upgrade. */
#ifndef TRANSFORM_UPGRADE_PARTS_H
#define TRANSFORM_UPGRADE_PARTS_H

#include "transform/upgrade.h"

struct upgrading {
    struct draft *draft;
    struct inventory *inventory;
};

/* Takes an object whose members have their new names and their old content. False: leave it out. */
bool upgrade_by_class(const struct upgrading *job, struct node *object);
void upgrade_reference(struct draft *draft, struct node *reference);

/* The id that an Identifier holds or that a Reference ends in, or NULL. */
const char *id_within(const struct node *object);
/* `owner` starts the message: "" or "the asset's ". */
void tell_left_out(struct draft *draft, const struct node *node, const char *owner);

#endif
