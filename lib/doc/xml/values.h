/* For mapping.c: the elements that hold no object of the metamodel. */
#ifndef DOC_XML_VALUES_H
#define DOC_XML_VALUES_H

#include "doc/intake.h"

void refuse_attribute(struct intake *intake, const struct node *element, const struct node *attribute);
/* Leaves the element with only its text or its child elements. */
void drop_attributes(struct intake *intake, struct node *element);

/* The element has its row. */
void map_scalar(struct intake *intake, struct node *element);
/* Content that the metamodel does not know is kept, so that it can be repaired. Elements that all have one
   name become an array. */
void map_stranger(struct intake *intake, struct node *element);

#endif
