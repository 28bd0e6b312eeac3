#include "doc/xml/mapping.h"

#include "base/text.h"
#include "doc/xml/assembly.h"
#include "doc/xml/older.h"
#include "doc/xml/values.h"
#include "model/former_names.h"

/* Like the reader, this reports only the outermost element. */
void refuse_namespace(struct intake *intake, struct node *element, enum xml_space space)
{
    if (element->parent->space != SPACE_FOREIGN)
        intake_flaw(intake, FLAW_NAMESPACE, element, false, "<%.100s> belongs in the namespace \"%s\"",
                    element->name, version_namespace(oldest_version(intake->document.versions), space));
    element->space = SPACE_FOREIGN;
}

static const char *element_name(const struct schema *schema, enum model_class class)
{
    return schema->layouts[class].xml_name;
}

RARELY static enum model_class reject_element(struct intake *intake, struct node *element,
                                              enum model_class place, enum model_class named)
{
    const struct schema *schema = intake->document.schema;
    struct suggestion suggestion = {.word = element->name};

    for (enum model_class class = CLASS_NONE; class < CLASS_COUNT; class ++)
        if (element_name(schema, class) && class_is_a(class, place))
            suggestion_offer(&suggestion, element_name(schema, class));
    if (!class_has_kinds(place) && element_name(schema, place))
        suggestion.best = element_name(schema, place);
    if (names_draft_struct(element->name) && place == CLASS_SUBMODEL_ELEMENT)
        suggestion.best = element_name(schema, CLASS_SUBMODEL_ELEMENT_COLLECTION);
    if (class_is_a(named, CLASS_REFERABLE) || !suggestion.best)
        element->flags |= NODE_MISPLACED;
    if (suggestion.best)
        intake_flaw(intake, FLAW_ELEMENT_CLASS, element, false,
                    "<%.100s> cannot stand here; did you mean <%s>?", element->name, suggestion.best);
    else
        intake_flaw(intake, FLAW_ELEMENT_CLASS, element, false,
                    "<%.100s> cannot stand here, since it is no kind of %s", element->name,
                    class_name(place));
    element->flags |= NODE_REPORTED;
    if (element->flags & NODE_MISPLACED)
        return named;
    return class_has_kinds(place) ? schema_class_of_element(schema, suggestion.best) : place;
}

/* For an element whose name tells its class. */
static void map_named_object(struct intake *intake, struct node *element, enum model_class place)
{
    const struct schema *schema = intake->document.schema;
    enum model_class class = place;

    if (!text_equals(element_name(schema, place), element->name))
        class = schema_class_of_element(schema, element->name);
    if (!schema_admits(schema, class, place))
        class = reject_element(intake, element, place, class);
    if (class == CLASS_NONE)
        map_stranger(intake, element);
    else
        map_object(intake, element, class);
}

/* Reports a wrapper of 2.0, which holds whole objects and no fields. */
NEVER_INLINE static bool refuse_older_wrapper(struct intake *intake, const struct node *wrapper,
                                              enum model_class place)
{
    if (intake->document.versions & VERSIONS_BEFORE(V3_RC02) ||
        !(place == CLASS_QUALIFIER
              ? wrapper->first->field == FIELD_QUALIFIER
              : class_is_a(place, CLASS_SUBMODEL_ELEMENT) && is_element_wrapper(wrapper->name)))
        return false;
    node_foreach (child, wrapper)
        if (child->kind != NODE_OBJECT ||
            (child->field != FIELD_UNKNOWN &&
             !class_is_a(schema_class_of_element(intake->document.schema, child->name), place)))
            return false;
    intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false,
                "from 3.0 on, <%.100s> stands without a <%.100s> around it", wrapper->first->name,
                wrapper->name);
    return true;
}

/* Nearly all objects start with a text, and need no closer look. */
static bool sheds_wrapper(struct intake *intake, const struct node *element, enum model_class place)
{
    return node_is(node_first(element), NODE_OBJECT) && refuse_older_wrapper(intake, element, place);
}

/* <value><property>...</property></value>: the wrapper takes the place of its one child. */
static void map_wrapped_object(struct intake *intake, struct node *wrapper)
{
    drop_attributes(intake, wrapper);
    if (is_blank(wrapper))
        make_container(wrapper, NODE_OBJECT);
    if (wrapper->kind != NODE_OBJECT)
        return;
    if (!wrapper->first) {
        wrapper->flags |= NODE_MISPLACED;
        intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false, "<%.100s> is empty, but must hold one %s",
                    wrapper->name, class_name(wrapper->row->class));
        wrapper->flags |= NODE_REPORTED;
        return;
    }

    struct node *inner = wrapper->first;

    if (is_older(intake) && !inner->next && text_equals(inner->name, "submodelElement") &&
        node_first(inner)) {
        intake_flaw(intake, FLAW_UNKNOWN_ELEMENT, inner, false,
                    "<%s> holds its element without a <submodelElement> around it", wrapper->name);
        inner = inner->first;
    } else if (!inner->next && sheds_wrapper(intake, inner, wrapper->row->class)) {
        inner = inner->first;
    }
    check_space(intake, inner, wrapper->row->item_space);
    for (const struct node *extra = inner->next; extra; extra = extra->next)
        intake_flaw(intake, FLAW_REPEATED_ELEMENT, extra, true,
                    "<%.100s> takes only one element, so <%.100s> is too many", wrapper->name, extra->name);
    wrapper->kind = inner->kind;
    wrapper->length = inner->length;
    wrapper->name = inner->name;
    wrapper->position = inner->position;
    if (inner->kind == NODE_OBJECT) {
        wrapper->first = inner->first;
        for (struct node *child = wrapper->first; child; child = child->next)
            child->parent = wrapper;
    } else {
        wrapper->text = inner->text;
    }
    map_named_object(intake, wrapper, wrapper->row->class);
}

void map_value(struct intake *intake, struct node *element, const struct field_row *row)
{
    element->row = row;
    if (row->type != TYPE_OBJECT)
        map_scalar(intake, element);
    else if (class_has_kinds(row->class))
        map_wrapped_object(intake, element);
    else if (row->flags & ROW_XML_NAME_ONLY && element->kind == NODE_STRING)
        older_xml_name_to_reference(intake, element);
    else if (row->flags & ROW_XML_PROPERTY && !node_field(element, FIELD_KEYS))
        map_object(intake, element, CLASS_PROPERTY);
    else
        map_object(intake, element, row->class);
}

void map_item(struct intake *intake, struct node *item, const struct field_row *row)
{
    item->field = FIELD_UNKNOWN;
    item->row = row;
    if (!(row->flags & ROW_XML_REPEATED))
        check_space(intake, item, row->item_space);
    if (class_has_kinds(row->class) || !(row->xml_item || row->flags & ROW_XML_REPEATED)) {
        map_named_object(intake, item, row->class);
        return;
    }
    if (row->xml_item && !text_equals(item->name, row->xml_item))
        intake_flaw(intake, FLAW_ELEMENT_CLASS, item, false, "<%.100s> cannot stand here; did you mean <%s>?",
                    item->name, row->xml_item);
    map_value(intake, item, row);
}

void map_items(struct intake *intake, struct open_list *list, struct node *item)
{
    for (struct node *next; item; item = next) {
        if (sheds_wrapper(intake, item, list->array->row->class)) {
            struct node *last = item->first;

            while (last->next)
                last = last->next;
            last->next = item->next;
            item = item->first;
        }
        next = item->next;
        item->next = NULL;
        item->parent = list->array;
        item->index = list->array->length++;
        *list->link = item;
        list->link = &item->next;
        map_item(intake, item, list->array->row);
    }
}

void map_list(struct intake *intake, struct node *list, const struct field_row *row)
{
    list->row = row;
    drop_attributes(intake, list);
    if (is_blank(list))
        make_container(list, NODE_ARRAY);
    /* Text is left to the checker, and the reader has made the environment's lists. */
    if (list->kind != NODE_OBJECT)
        return;

    struct node *items = list->first;

    make_container(list, NODE_ARRAY);
    map_items(intake, &(struct open_list){list, &list->first}, items);
}

void map_root(struct intake *intake, struct node *root, enum model_class class)
{
    map_named_object(intake, root, class);
}
