/* What the XML of the versions before 3.0 needs beyond the tables: its own shapes, and its writers' habits.
   It is read into the JSON of its own version, so that unpacking and packing change nothing; this bridges
   where the two schemas of one version disagree. These work on elements as mapping.h describes them, before
   they are mapped. */
#ifndef DOC_XML_OLDER_H
#define DOC_XML_OLDER_H

#include "doc/intake.h"

/* The row for an element that has its JSON name, or that wraps what the schema repeats; otherwise NULL. */
const struct field_row *older_xml_row_meant(struct intake *intake, const struct layout *layout,
                                            const struct node *element);

/* An element in a list may stand for no item, for one, or for several. Returns them, linked by `next`.
   Where the row's class has kinds, these are the elements that are named after their class. */
struct node *older_xml_items(struct intake *intake, struct node *element, const struct field_row *row);

/* Gives the text of a scalar the form that it has in JSON. */
void older_xml_scalar(struct intake *intake, struct node *element);
/* The same for a ROW_XML_NAME_ONLY. */
void older_xml_name_to_reference(struct intake *intake, struct node *element);
/* Makes {"name": ...} of a modelType. */
void older_xml_nest_model_type(struct intake *intake, struct node *type);

#endif
