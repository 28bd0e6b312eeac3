/* From 1.0, 2.0 or a release candidate to 3.x. What was valid before comes out in its new form, or is told as
   left out. What was wrong before stays wrong, for repair.h to mend. */
#ifndef JOBS_CONVERT_UPGRADE_UPGRADE_H
#define JOBS_CONVERT_UPGRADE_UPGRADE_H

#include "jobs/convert/editor.h"
#include "jobs/convert/inventory.h"

/* Notes the assets, and the shells that refer to them. Call it for all items before the first is upgraded. */
void upgrade_survey(struct inventory *inventory, const struct node *item);
/* False where nothing is left of the item. Otherwise it must be bound anew. */
bool upgrade(struct editor *editor, struct inventory *inventory, struct node *item);

#endif
