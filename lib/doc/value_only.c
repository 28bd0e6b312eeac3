#include "doc/value_only.h"

#include "base/escape.h"

struct form {
    enum model_class class;
    const char *const *fields;
    const char *elements; /* the member that holds elements, or NULL */
};

static const struct form forms[] = {
    {CLASS_RANGE, WORDS("#min", "#max"), NULL},
    {CLASS_FILE, WORDS("#contentType", "#value"), NULL},
    {CLASS_BLOB, WORDS("#contentType", "#value"), NULL},
    {CLASS_RELATIONSHIP_ELEMENT, WORDS("#first", "#second"), NULL},
    {CLASS_ANNOTATED_RELATIONSHIP_ELEMENT, WORDS("#first", "#second"), "annotations"},
    {CLASS_ENTITY, WORDS("#entityType", "#globalAssetId", "#specificAssetIds"), "statements"},
    {CLASS_BASIC_EVENT_ELEMENT, WORDS("#observed"), NULL},
    {CLASS_BASIC_EVENT, WORDS("#observed"), NULL},
};

typedef void (*member_reader)(const struct value_only_handler *handler, struct valued_element element,
                              const struct node *member);

static void wrong_shape(const struct value_only_handler *handler, struct valued_element element,
                        const struct node *json, const char *wanted)
{
    struct buffer message = {0};

    buffer_printf(&message, "%s takes %s here, not %s", class_name(element.class), wanted,
                  node_kind_name(json));
    handler->fault(handler->context, element.handle, json, message.data);
    buffer_free(&message);
}

static void read_child(const struct value_only_handler *handler, struct valued_element owner,
                       const struct node *json)
{
    const char *name = node_name(json);
    const struct path_step step = {json->parent->kind == NODE_ARRAY ? STEP_INDEX : STEP_NAME, name,
                                   strlen(name), json->index};
    const struct valued_element child = handler->child(handler->context, owner.handle, &step, json);

    if (child.handle)
        value_only_read(handler, child, json);
}

static void read_language(const struct value_only_handler *handler, struct valued_element element,
                          const struct node *member)
{
    struct buffer steps = {0};

    buffer_printf(&steps, "@%s", node_name(member));
    if (member->kind <= NODE_ARRAY)
        wrong_shape(handler, element, member, "a text");
    else
        handler->value(handler->context, element.handle, steps.data, member);
    buffer_free(&steps);
}

/* The members of an object, or of each object in an array. */
static void read_members(const struct value_only_handler *handler, struct valued_element element,
                         const struct node *json, member_reader read)
{
    if (json->kind > NODE_ARRAY && json->kind != NODE_NULL)
        wrong_shape(handler, element, json, "an object");
    node_foreach (child, json)
        if (json->kind == NODE_OBJECT)
            read(handler, element, child);
        else
            read_members(handler, element, child, read);
}

static void unknown_member(const struct value_only_handler *handler, struct valued_element element,
                           const struct form *form, const struct node *member)
{
    struct buffer message = {0};

    buffer_printf(&message, "the value of %s has no %s, only", class_name(element.class),
                  quote(node_name(member)).text);
    for (const char *const *field = form->fields; *field; field++)
        buffer_printf(&message, "%s %s", field == form->fields ? "" : ",", *field + 1);
    if (form->elements)
        buffer_printf(&message, ", %s", form->elements);
    handler->fault(handler->context, element.handle, member, message.data);
    buffer_free(&message);
}

static void read_form(const struct value_only_handler *handler, struct valued_element element,
                      const struct form *form, const struct node *json)
{
    node_foreach (member, json) {
        const char *const *field = form->fields;

        while (*field && !text_equals(*field + 1, node_name(member)))
            field++;
        if (*field)
            handler->value(handler->context, element.handle, *field, member);
        else if (text_equals(form->elements, node_name(member)))
            read_members(handler, element, member, read_child);
        else
            unknown_member(handler, element, form, member);
    }
}

static void read_children(const struct value_only_handler *handler, struct valued_element element,
                          const struct node *json, enum node_kind kind)
{
    if (json->kind == kind)
        node_foreach (child, json)
            read_child(handler, element, child);
    else if (json->kind != NODE_NULL)
        wrong_shape(handler, element, json, kind == NODE_ARRAY ? "an array" : "an object");
}

void value_only_read(const struct value_only_handler *handler, struct valued_element element,
                     const struct node *json)
{
    const struct form *form = forms;

    while (form < forms + COUNT_OF(forms) && form->class != element.class)
        form++;
    if (element.class == CLASS_SUBMODEL || element.class == CLASS_SUBMODEL_ELEMENT_COLLECTION)
        read_children(handler, element, json, NODE_OBJECT);
    else if (element.class == CLASS_SUBMODEL_ELEMENT_LIST)
        read_children(handler, element, json, NODE_ARRAY);
    else if (element.class == CLASS_MULTI_LANGUAGE_PROPERTY && json->kind <= NODE_ARRAY)
        read_members(handler, element, json, read_language);
    else if (form < forms + COUNT_OF(forms) && json->kind == NODE_OBJECT)
        read_form(handler, element, form, json);
    else
        handler->value(handler->context, element.handle, "", json);
}
