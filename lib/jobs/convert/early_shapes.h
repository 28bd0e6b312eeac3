/* Ways to write elements that early tools and drafts had, and that no released schema has. Upgrades and
   repairs both meet them. */
#ifndef JOBS_CONVERT_EARLY_SHAPES_H
#define JOBS_CONVERT_EARLY_SHAPES_H

#include "jobs/convert/editor.h"

/* Takes the value of any list row. Elements in an object keyed by idShort become a list, and annotations that
   are references become ReferenceElements. */
void reshape_list(struct editor *editor, struct node *list, const struct field_row *row, enum change change);
/* Takes an object in any place. An element sheds its wrapper, and a SubmodelElementStruct becomes a
   collection. */
void reshape_object(struct editor *editor, struct node *object, enum model_class place, enum change change);

#endif
