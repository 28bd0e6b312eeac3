/* Between the two halves of the mapping, which call each other down the tree: xml_mapping.c finds what an
   element stands for, and xml_assembly.c puts an object together from its child elements. */
#ifndef DOC_XML_ASSEMBLY_H
#define DOC_XML_ASSEMBLY_H

#include "base/text.h"
#include "doc/xml/mapping.h"

/* A list that can take more items. */
struct open_list {
    struct node *array;
    struct node **link;
};

void map_object(struct intake *intake, struct node *element, enum model_class class);
/* These two are for an element that is named after its field. */
void map_value(struct intake *intake, struct node *element, const struct field_row *row);
void map_list(struct intake *intake, struct node *list, const struct field_row *row);
/* Takes elements that are linked by `next`. */
void map_items(struct intake *intake, struct open_list *list, struct node *item);

RARELY void refuse_namespace(struct intake *intake, struct node *element, enum xml_space space);

static inline void check_space(struct intake *intake, struct node *element, enum xml_space space)
{
    if (intake->inner_space)
        space = intake->inner_space;
    if (element->space != space && element->space != SPACE_FOREIGN &&
        !(element->flags & (NODE_ATTRIBUTE | NODE_CONTENT)))
        refuse_namespace(intake, element, space);
}

static inline bool is_older(const struct intake *intake)
{
    return intake->document.versions & BEFORE_V3;
}

static inline void make_container(struct node *element, enum node_kind kind)
{
    element->kind = (uint8_t)kind;
    element->first = NULL;
    element->length = 0;
}

static inline bool is_blank(const struct node *element)
{
    return element->kind == NODE_STRING && text_is_blank(element->text, element->length);
}

#endif
