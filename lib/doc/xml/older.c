#include "doc/xml/older.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/bind.h"
#include "doc/xml/mapping.h"

static bool has_only_elements(const struct node *element)
{
    return element->kind == NODE_OBJECT && element->first && !(element->first->flags & NODE_ATTRIBUTE);
}

static bool is_plural_of(const char *plural, const char *name)
{
    return text_starts_with(plural, name) && text_equals(plural + strlen(name), "s");
}

const struct field_row *older_xml_row_meant(struct intake *intake, const struct layout *layout,
                                            const struct node *element)
{
    if (element->flags & (NODE_ATTRIBUTE | NODE_CONTENT))
        return NULL;
    for (const struct field_row *row = layout->rows; row < layout->rows + layout->row_count; row++) {
        const bool is_repeated = row->flags & ROW_XML_REPEATED;

        if (row->flags & (ROW_NOT_IN_XML | ROW_NOT_IN_JSON | ROW_XML_ATTRIBUTE | ROW_XML_CONTENT) ||
            !(is_repeated ? is_plural_of(element->name, field_name(row->xml_name)) &&
                                !(element->kind == NODE_STRING && !is_blank(element))
                          : element->field == row->field))
            continue;
        intake_flaw(intake, FLAW_UNKNOWN_ELEMENT, element, false, "the XML schema has no <%s> here; %s <%s>",
                    element->name, is_repeated ? "leave out the wrapper, and repeat" : "write",
                    field_name(row->xml_name));
        return row;
    }
    return NULL;
}

static bool names_kind_of(const struct intake *intake, const struct node *element, enum model_class place)
{
    return schema_admits(intake->document.schema,
                         schema_class_of_element(intake->document.schema, element->name), place);
}

/* <submodelElement><property>, and what writers make of it. */
static struct node *unwrap(struct intake *intake, struct node *wrapper, const struct field_row *row)
{
    const char *expected = row->xml_item ? row->xml_item : field_name(row->xml_name);
    const struct node *list = wrapper->parent;

    if (is_blank(wrapper)) {
        if (row->class != CLASS_CONSTRAINT || intake->document.versions == V1_0)
            intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false,
                        "<%.100s> is empty, but must hold one %s; leave it out", wrapper->name,
                        row->class == CLASS_CONSTRAINT ? "<qualifier> or <formula>" : class_name(row->class));
        return NULL;
    }
    if (!has_only_elements(wrapper))
        return wrapper;
    if (names_kind_of(intake, wrapper, row->class) && !names_kind_of(intake, wrapper->first, row->class)) {
        intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false, "<%s> must be wrapped in a <%s> of its own",
                    wrapper->name, expected);
        return wrapper;
    }
    if (!text_equals(wrapper->name, expected) && !names_kind_of(intake, wrapper->first, row->class))
        return wrapper;
    if (!text_equals(wrapper->name, expected))
        intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false,
                    "<%.100s> cannot stand here; did you mean <%s>?", wrapper->name, expected);
    if (wrapper->first->next)
        intake_flaw(intake, FLAW_REPEATED_ELEMENT, list, false,
                    "<%s> holds several elements; wrap each in one of its own", expected);
    return wrapper->first;
}

/* The second wrapper of a ROW_XML_GROUPED. What has an item's name or an item's fields is taken for an item.
 */
static struct node *ungroup(struct intake *intake, struct node *element, const struct field_row *row)
{
    if (element->field != row->field) {
        if (text_equals(element->name, row->xml_item) || node_field(element, FIELD_KEYS))
            return element;
        intake_flaw(intake, FLAW_ELEMENT_CLASS, element, false,
                    "<%.100s> cannot stand here; did you mean <%s>?", element->name, field_name(row->field));
    }
    if (element->kind == NODE_OBJECT)
        return element->first;
    if (!is_blank(element))
        intake_flaw(intake, FLAW_STRAY_CONTENT, element, true, "<%.100s> takes elements, not text",
                    element->name);
    return NULL;
}

/* Whether the element only groups items, where a writer has added it. */
static bool is_group(struct intake *intake, const struct node *element, const struct field_row *row)
{
    const char *class_element = intake->document.schema->layouts[row->class].xml_name;

    if (!has_only_elements(element))
        return false;
    if (intake->document.versions == V3_RC02 && text_equals(element->name, "langStrings"))
        return true;
    if (!(row->flags & ROW_XML_REPEATED) || !text_equals_ignoring_case(element->first->name, class_element))
        return false;
    intake_flaw(intake, FLAW_UNKNOWN_ELEMENT, element->first, false,
                "<%s> has no element <%s>; repeat <%s> itself, with the content directly inside",
                element->name, element->first->name, element->name);
    return true;
}

struct node *older_xml_items(struct intake *intake, struct node *element, const struct field_row *row)
{
    element->next = NULL;
    if (class_has_kinds(row->class) && (row->xml_item || row->flags & ROW_XML_REPEATED))
        return unwrap(intake, element, row);
    if (row->flags & ROW_XML_GROUPED)
        return ungroup(intake, element, row);
    return is_group(intake, element, row) ? element->first : element;
}

/* Some editors put every text on a line of its own. A value may really start and end with a line break, so
   there it counts as layout only once the names have shown the habit. */
static void strip_layout(struct intake *intake, struct node *element)
{
    const enum field_type type = element->row->type;
    const bool is_value = type == TYPE_STRING || type == TYPE_ANY_SCALAR || type == TYPE_TEXT;
    size_t length = element->length;
    const char *text = text_trim(element->text, &length);

    if (!length || element->text[0] != '\n' || !strchr(text + length, '\n') ||
        (is_value && !intake->has_padded_text))
        return;
    element->text = arena_copy(&intake->items, text, length);
    element->length = (uint32_t)length;
    if (!intake->has_padded_text)
        intake_flaw(intake, FLAW_PADDED_TEXT, element, true,
                    "%s stands on a line of its own; here and in all later texts the line breaks and the "
                    "indentation around it are taken as layout",
                    quote(element->text).text);
    intake->has_padded_text = true;
}

static void respell(struct intake *intake, struct node *element)
{
    const struct spelling *spelling =
        spelling_of(element->row->type, intake->document.versions, intake->inner_space, element->text);

    if (!spelling)
        return;
    if (text_equals(element->text, spelling->json))
        intake_flaw(intake, FLAW_SPELLING, element, false, "the XML schema spells \"%s\" as \"%s\" here",
                    spelling->json, spelling->xml);
    element->text = spelling->json;
    element->length = (uint32_t)strlen(spelling->json);
}

/* Makes the node a container, and returns its one child. */
static struct node *nest(struct intake *intake, struct node *node, enum node_kind kind, enum field field)
{
    struct node *child = node_new(&intake->items, NODE_STRING, node, node->position);

    child->text = node->text;
    child->length = node->length;
    child->field = (uint8_t)field;
    node->kind = (uint8_t)kind;
    node->first = child;
    node->length = 1;
    return child;
}

void older_xml_scalar(struct intake *intake, struct node *element)
{
    if (element->row->type == TYPE_BASE64)
        return;
    strip_layout(intake, element);
    if (element->row->type > TYPE_MODEL_TYPE)
        respell(intake, element);
    if (element->row->flags & ROW_JSON_NESTED)
        nest(intake, nest(intake, element, NODE_OBJECT, FIELD_DATA_OBJECT_TYPE), NODE_OBJECT, FIELD_NAME);
}

void older_xml_name_to_reference(struct intake *intake, struct node *element)
{
    struct node *keys = nest(intake, element, NODE_OBJECT, FIELD_KEYS);

    nest(intake, nest(intake, keys, NODE_ARRAY, FIELD_UNKNOWN), NODE_OBJECT, FIELD_VALUE);
    bind_object(intake->document.schema, element, CLASS_REFERENCE);
}

void older_xml_nest_model_type(struct intake *intake, struct node *type)
{
    nest(intake, type, NODE_OBJECT, FIELD_NAME)->flags = type->flags;
    bind_object(intake->document.schema, type, CLASS_MODEL_TYPE);
}
