/* Elements that do not fit where they stand: what to say of each, and what was probably meant. */
#ifndef DOC_XML_MISFITS_H
#define DOC_XML_MISFITS_H

#include "doc/intake.h"

RARELY void refuse_namespace(struct intake *intake, struct node *element, enum xml_space space);
/* For an element that names no class of this place. Returns the class to read it as, or CLASS_NONE. */
RARELY enum model_class refuse_class(struct intake *intake, struct node *element, enum model_class place,
                                     enum model_class named);
/* For an element that names no field of the object. Returns whether it can be kept as a member. */
RARELY bool refuse_stranger(struct intake *intake, const struct node *object, struct node *child);
/* Reports a wrapper of 2.0, which holds whole objects and no fields. False where it is none. */
bool refuse_older_wrapper(struct intake *intake, const struct node *wrapper, enum model_class place);

#endif
