/* What 3.x has in place of the fields of older versions. Upgrades and repairs both meet those. */
#ifndef JOBS_CONVERT_SUCCESSORS_H
#define JOBS_CONVERT_SUCCESSORS_H

#include "doc/node.h"

/* The name that a member of an older version has in this layout, or FIELD_UNKNOWN. */
enum field successor_of(const struct layout *layout, enum field field);
/* Whether the member is one that 3.x can do without, since it says nothing that the rest does not. */
bool is_obsolete(const struct node *member);

#endif
