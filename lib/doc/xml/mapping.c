#include "doc/xml/mapping.h"

#include "base/text.h"
#include "doc/xml/misfits.h"
#include "doc/xml/older.h"
#include "doc/xml/values.h"
#include "model/former_names.h"

/* A list that can take more items. */
struct open_list {
    struct node *array;
    struct node **link;
};

/* The object that is being put together. */
struct assembly {
    struct node *object;
    const struct layout *layout;
    struct node **link;
    uint32_t seen;       /* a bit for each row */
    uint32_t open_lists; /* likewise, before 3.0 */
    struct open_list lists[MOST_ROWS];
    const struct field_row *latest; /* the row furthest down so far */
    bool order_reported;
};

static void map_object(struct intake *intake, struct node *element, enum model_class class);

static inline void check_space(struct intake *intake, struct node *element, enum xml_space space)
{
    if (intake->inner_space)
        space = intake->inner_space;
    if (element->space != space && element->space != SPACE_FOREIGN &&
        !(element->flags & (NODE_ATTRIBUTE | NODE_CONTENT)))
        refuse_namespace(intake, element, space);
}

static bool is_older(const struct intake *intake)
{
    return intake->document.versions & BEFORE_V3;
}

static void make_container(struct node *element, enum node_kind kind)
{
    element->kind = (uint8_t)kind;
    element->first = NULL;
    element->length = 0;
}

void map_named_object(struct intake *intake, struct node *element, enum model_class place)
{
    const struct schema *schema = intake->document.schema;
    enum model_class class = place;

    if (!text_equals(schema->layouts[place].xml_name, element->name))
        class = schema_class_of_element(schema, element->name);
    if (!schema_admits(schema, class, place))
        class = refuse_class(intake, element, place, class);
    if (class == CLASS_NONE)
        map_stranger(intake, element);
    else
        map_object(intake, element, class);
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

/* For an element that is named after its field. */
static void map_value(struct intake *intake, struct node *element, const struct field_row *row)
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

/* Takes elements that are linked by `next`. */
static void map_items(struct intake *intake, struct open_list *list, struct node *item)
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

static void map_list(struct intake *intake, struct node *list, const struct field_row *row)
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

static struct node *new_string(struct intake *intake, struct node *parent, const char *text, size_t length)
{
    struct node *string = node_new(&intake->items, NODE_STRING, parent, parent->position);

    string->text = text;
    string->length = (uint32_t)length;
    return string;
}

static void add_member(struct assembly *assembly, struct node *member, enum field field)
{
    member->field = (uint8_t)field;
    member->next = NULL;
    *assembly->link = member;
    assembly->link = &member->next;
    assembly->object->length++;
}

static void add_model_type(struct intake *intake, struct assembly *assembly)
{
    const struct field_row *row = layout_row(assembly->layout, FIELD_MODEL_TYPE);

    if (!row || (intake->document.versions == V1_0 && assembly->object->class == CLASS_CONCEPT_DICTIONARY))
        return;

    const char *name = class_name((enum model_class)assembly->object->class);
    struct node *type = new_string(intake, assembly->object, name, strlen(name));

    type->row = row;
    type->code = assembly->object->class;
    type->flags = NODE_PLAIN | NODE_REPORTED;
    add_member(assembly, type, FIELD_MODEL_TYPE);
    if (row->type == TYPE_OBJECT)
        older_xml_nest_model_type(intake, type);
}

/* One element out of place puts all that follow in the wrong, so only the first is reported. */
static void check_order(struct intake *intake, struct assembly *assembly, const struct node *child,
                        const struct field_row *row)
{
    if (row->flags & (ROW_XML_ATTRIBUTE | ROW_XML_CONTENT) || row->any_order & intake->document.versions)
        return;
    if (!assembly->latest || row >= assembly->latest) {
        assembly->latest = row;
    } else if (!assembly->order_reported) {
        intake_flaw(intake, FLAW_ELEMENT_ORDER, child, false, "<%s> must come before <%s>", child->name,
                    field_name(assembly->latest->xml_name));
        assembly->order_reported = true;
    }
}

static void start_older_list(struct intake *intake, struct assembly *assembly, struct open_list *list,
                             const struct node *element, const struct field_row *row)
{
    list->array = node_new(&intake->items, NODE_ARRAY, assembly->object, element->position);
    list->array->row = row;
    list->array->space = element->space;
    list->link = &list->array->first;
    add_member(assembly, list->array, row->field);
}

/* Takes a list's wrapper or a repeated element. A second wrapper continues the first. False where a wrapper
   holds text, which is left to the checker. */
NEVER_INLINE static bool add_to_older_list(struct intake *intake, struct assembly *assembly,
                                           struct node *element, const struct field_row *row)
{
    const bool is_wrapper = !(row->flags & ROW_XML_REPEATED) || element->field != row->xml_name;
    struct open_list *list = &assembly->lists[row - assembly->layout->rows];
    const bool is_open = assembly->open_lists & row->bit;

    if (is_wrapper)
        drop_attributes(intake, element);
    if ((is_wrapper && element->kind == NODE_STRING && !is_blank(element)) ||
        (!is_open && assembly->seen & row->bit))
        return false;
    if (is_open && (is_wrapper || row->flags & ROW_XML_SINGLE) &&
        !(row->any_order & intake->document.versions))
        intake_flaw(intake, FLAW_REPEATED_ELEMENT, list->array, false,
                    "<%s> appears twice in <%.100s>; the schema allows one", element->name,
                    assembly->object->name);
    check_order(intake, assembly, element, row);
    if (!is_open)
        start_older_list(intake, assembly, list, element, row);
    assembly->seen |= row->bit;
    assembly->open_lists |= row->bit;
    if (is_wrapper)
        element = element->kind == NODE_OBJECT ? element->first : NULL;
    for (struct node *next; element; element = next) {
        next = is_wrapper ? element->next : NULL;
        element->parent = list->array;
        if (row->flags & ROW_XML_GROUPED)
            drop_attributes(intake, element);
        map_items(intake, list, older_xml_items(intake, element, row));
    }
    return true;
}

static const struct field_row *row_for(const struct layout *layout, const struct node *child)
{
    if (child->flags & NODE_CONTENT) {
        for (size_t i = 0; i < layout->row_count; i++)
            if (layout->rows[i].flags & ROW_XML_CONTENT)
                return &layout->rows[i];
        return NULL;
    }

    const uint8_t position = layout->by_xml_name[child->field];
    const struct field_row *row = position ? &layout->rows[position - 1] : NULL;
    const unsigned form = child->flags & NODE_ATTRIBUTE ? ROW_XML_ATTRIBUTE : 0;

    return row && (row->flags & (ROW_XML_ATTRIBUTE | ROW_XML_CONTENT)) == form ? row : NULL;
}

static void add_child(struct intake *intake, struct assembly *assembly, struct node *child)
{
    const struct field_row *row = row_for(assembly->layout, child);
    const struct node *object = assembly->object;

    if (!row && is_older(intake))
        row = older_xml_row_meant(intake, assembly->layout, child);
    if (!row && !(child->flags & NODE_ATTRIBUTE) &&
        (intake->document.versions & RELEASE_CANDIDATES || names_draft_struct(object->name)))
        row = layout_row(assembly->layout, field_of_draft((enum model_class)object->class, child->name));
    if (!row) {
        if (child->flags & NODE_ATTRIBUTE)
            refuse_attribute(intake, object, child);
        else if (child->flags & NODE_CONTENT && !is_blank(child))
            intake_flaw(intake, FLAW_STRAY_CONTENT, object, true, "<%.100s> takes elements, not text",
                        object->name);
        else if (!(child->flags & NODE_CONTENT) && refuse_stranger(intake, object, child))
            add_member(assembly, child, (enum field)child->field);
        return;
    }

    if (child->flags & NODE_ATTRIBUTE && child->space == SPACE_FOREIGN)
        intake_flaw(intake, FLAW_ATTRIBUTE, object, false,
                    "the attribute %s of <%.100s> takes no prefix; remove that", child->name, object->name);
    check_space(intake, child, row->space);
    if (is_older(intake) && row->flags & ROW_LIST && child->kind != NODE_ARRAY &&
        add_to_older_list(intake, assembly, child, row))
        return;
    if (assembly->seen & row->bit) {
        /* The items of a second list in an environment have been handed over already. */
        intake_flaw(intake, FLAW_REPEATED_ELEMENT, child, child->kind != NODE_ARRAY,
                    "<%s> appears twice in <%.100s>; keep one", child->name, object->name);
        return;
    }
    check_order(intake, assembly, child, row);
    if (row->flags & ROW_LIST)
        map_list(intake, child, row);
    else
        map_value(intake, child, row);
    assembly->seen |= row->bit;
    add_member(assembly, child, row->field);
}

static void map_object(struct intake *intake, struct node *element, enum model_class class)
{
    struct assembly assembly;
    struct node *child = element->kind == NODE_OBJECT ? element->first : NULL;

    /* `lists` is left as it is: `open_lists` tells which entries hold something. */
    assembly.object = element;
    assembly.layout = &intake->document.schema->layouts[class];
    assembly.link = &element->first;
    assembly.seen = 0;
    assembly.open_lists = 0;
    assembly.latest = NULL;
    assembly.order_reported = false;
    if (element->kind == NODE_STRING) {
        child = new_string(intake, element, element->text, element->length);
        child->flags = NODE_CONTENT;
        if (!row_for(assembly.layout, child) && !is_blank(child))
            return; /* the checker reports the text */
    }
    make_container(element, NODE_OBJECT);
    element->class = (uint8_t) class;
    add_model_type(intake, &assembly);

    const enum xml_space outer_space = intake->inner_space;

    if (assembly.layout->table && assembly.layout->table->inner_space)
        intake->inner_space = assembly.layout->table->inner_space;
    for (struct node *next; child; child = next) {
        next = child->next;
        add_child(intake, &assembly, child);
    }
    intake->inner_space = outer_space;
}
