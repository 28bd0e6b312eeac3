/* Turns XML elements into the shape of JSON, in place, by the tables of the metamodel, so that nothing
   after the readers knows two formats.

   Before that an element is a string if it has only text, and otherwise an object whose children are its
   attributes, its elements, or its attributes and its text. Each has its `name`. */
#ifndef DOC_XML_MAPPING_H
#define DOC_XML_MAPPING_H

#include "base/text.h"
#include "doc/intake.h"

/* The `space` of an element whose namespace has been reported. */
enum { SPACE_FOREIGN = SPACE_COUNT };

static inline bool is_blank(const struct node *element)
{
    return element->kind == NODE_STRING && text_is_blank(element->text, element->length);
}

/* An element whose name tells its class, such as the root. */
void map_named_object(struct intake *intake, struct node *element, enum model_class place);
/* An item of a list with this row. */
void map_item(struct intake *intake, struct node *item, const struct field_row *row);

#endif
