/* The JSON schemas before 3.0 allow what their XML schemas do not. This closes the gap for xml_emitter.c. */
#ifndef DOC_XML_OLDER_WRITING_H
#define DOC_XML_OLDER_WRITING_H

#include "doc/emitter.h"

/* What to write in this row of an object, given its member there or NULL: the member, a stand-in that lives
   in the arena, or NULL for nothing. `space` is the namespace that a class above has set. */
const struct node *older_xml_member(const struct emitter *emitter, struct arena *arena,
                                    const struct node *object, const struct node *member,
                                    const struct field_row *row, enum xml_space space);

#endif
