#include "doc/xml/values.h"

#include "base/text.h"
#include "doc/bind.h"
#include "doc/xml/older.h"

void refuse_attribute(struct intake *intake, const struct node *element, const struct node *attribute)
{
    const bool is_element = intake->document.schema->layouts[element->class].by_xml_name[attribute->field] &&
                            attribute->space == SPACE_AAS;

    intake_flaw(intake, FLAW_ATTRIBUTE, element, true, "<%.100s> takes no attribute %.100s; %s",
                element->name, attribute->name, is_element ? "make it a child element" : "remove it");
}

void drop_attributes(struct intake *intake, struct node *element)
{
    if (element->kind != NODE_OBJECT)
        return;
    for (; element->first && element->first->flags & NODE_ATTRIBUTE; element->first = element->first->next) {
        refuse_attribute(intake, element, element->first);
        element->length--;
    }
    if (element->first && element->first->flags & NODE_CONTENT) {
        element->kind = NODE_STRING;
        element->length = element->first->length;
        element->text = element->first->text;
    }
}

void map_stranger(struct intake *intake, struct node *element)
{
    if (element->kind != NODE_OBJECT)
        return;

    bool is_list = element->length > 1;
    uint32_t index = 0;

    for (const struct node *child = element->first; child; child = child->next)
        is_list = is_list && child->name == element->first->name;
    if (is_list)
        element->kind = NODE_ARRAY;
    for (struct node *child = element->first; child; child = child->next) {
        child->index = index++;
        map_stranger(intake, child);
    }
}

static void map_boolean(struct node *element)
{
    size_t length = element->length;
    const char *word = text_trim(element->text, &length);

    if (!xsd_is_valid(XSD_BOOLEAN, word, length))
        return;
    element->kind = NODE_BOOLEAN;
    element->text = *word == 't' || *word == '1' ? "true" : "false";
    element->length = (uint32_t)strlen(element->text);
}

/* XML lets base64 run over several lines, and JSON does not. */
static void map_base64(struct intake *intake, struct node *element)
{
    if (!strpbrk(element->text, " \t\r\n"))
        return;

    char *text = arena_allocate(&intake->items, element->length + 1);
    uint32_t length = 0;

    for (const char *next = element->text; *next; next++)
        if (!is_space(*next))
            text[length++] = *next;
    text[length] = '\0';
    element->text = text;
    element->length = length;
}

void map_scalar(struct intake *intake, struct node *element)
{
    if (element->kind != NODE_STRING)
        drop_attributes(intake, element);
    if (element->kind != NODE_STRING) {
        map_stranger(intake, element);
        return;
    }
    if (intake->document.versions & BEFORE_V3)
        older_xml_scalar(intake, element);
    if (element->row->type == TYPE_BOOLEAN)
        map_boolean(element);
    else if (element->row->type == TYPE_BASE64)
        map_base64(intake, element);
    else if (element->row->type >= TYPE_MODEL_TYPE)
        bind_code(element);
}
