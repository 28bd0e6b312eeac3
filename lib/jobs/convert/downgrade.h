/* From one 3.x version to another. They share their tables, so all that it takes is to leave things out. */
#ifndef JOBS_CONVERT_DOWNGRADE_H
#define JOBS_CONVERT_DOWNGRADE_H

#include "jobs/convert/editor.h"

/* Leaves out the fields, classes and words that only other 3.x versions have. The tree must be bound. */
void downgrade(struct editor *editor, struct node *item);

#endif
