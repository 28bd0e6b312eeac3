/* Builds elements from libxml2's SAX2 events, and hands over an environment's items as they are completed. */
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/xml/mapping.h"
#include "doc/xml/parser.h"

#include <stdlib.h>

enum { NAME_CACHE_SIZE = 512, ATTRIBUTE_COLUMNS = 5 };

struct open_element {
    struct node *node;
    struct node **link; /* where its next child goes */
    bool has_elements;
};

struct known_name {
    const xmlChar *name;
    enum field field;
    uint32_t width; /* its length if it is ASCII, or 0 */
};

struct xml_reader {
    struct intake *intake;
    struct xml_parser parser;
    struct open_element stack[DEPTH_LIMIT];
    unsigned depth;
    struct buffer text; /* since the last tag */
    size_t values;      /* held in memory */
    bool in_item;       /* of an environment */

    /* libxml2 keeps one copy of each name, so its address stands for it. */
    const xmlChar *main_namespace;
    struct known_name names[NAME_CACHE_SIZE];
};

RARELY static struct known_name describe_name(const xmlChar *name)
{
    const char *text = (const char *)name;
    const size_t length = strlen(text);

    return (struct known_name){name, field_named(text, length),
                               utf8_count(text, length) == length ? (uint32_t)length : 0};
}

static ALWAYS_INLINE struct known_name look_up_name(struct xml_reader *reader, const xmlChar *name)
{
    struct known_name *known = &reader->names[(uintptr_t)name / 2 % NAME_CACHE_SIZE];

    if (known->name != name)
        *known = describe_name(name);
    return *known;
}

/* Most tags are a bare name, whose start needs no search. */
static struct position tag_position(const struct xml_reader *reader, uint32_t name_width)
{
    const xmlParserInput *input = reader->parser.context->input;
    const int width = (int)name_width + 1;

    if (input->cur - input->base >= width && input->cur[-width] == '<' && input->col > width)
        return (struct position){(uint32_t)input->line, (uint32_t)(input->col - width)};
    return xml_parser_tag_position(&reader->parser);
}

static struct arena *arena_of(struct xml_reader *reader)
{
    return reader->in_item ? &reader->intake->items : &reader->intake->outer;
}

static void add_child(struct open_element *parent, struct node *child)
{
    *parent->link = child;
    parent->link = &child->next;
    parent->node->length++;
}

static ALWAYS_INLINE void set_text(struct xml_reader *reader, struct node *node, const char *text,
                                   size_t length)
{
    node->kind = NODE_STRING;
    node->text = length ? arena_copy(arena_of(reader), text, length) : "";
    node->length = (uint32_t)length;
    node->flags |= NODE_PLAIN; /* libxml2 has refused all else */
}

NEVER_INLINE static void refuse_stray_text(struct xml_reader *reader, const struct node *element)
{
    size_t length = reader->text.length;
    const char *text = text_trim(reader->text.data, &length);

    if (length)
        intake_flaw(reader->intake, FLAW_STRAY_CONTENT, element, true,
                    "<%.100s> has the text %s between its elements; remove it", element->name,
                    quote_bytes(text, length).text);
}

static version_set version_of_root(struct xml_reader *reader, const struct node *root, const char *uri)
{
    const version_set assumed = reader->intake->options->assumed_versions;
    const enum version version = version_of_namespace(uri);

    if (version != VERSION_NONE)
        return version;

    const enum version guess =
        text_equals(root->name, "aasenv") ? V2_0 : oldest_version(assumed & V3_X ? assumed : V3_X);

    if (schema_class_of_element(schema_for(guess), root->name) == CLASS_NONE &&
        !(uri && strstr(uri, "admin-shell.io/aas"))) {
        intake_fail(reader->intake, FLAW_NOT_AAS, root->position,
                    "this is XML, but not AAS XML: its root is <%.100s>, not <environment>%s", root->name,
                    text_equals(root->name, "CAEXFile") ? "; aas-import makes shells of AutomationML" : "");
        reader->intake->failure.foreign = true;
        return 0;
    }
    intake_flaw(reader->intake, FLAW_NAMESPACE, root, false, "%s%s; metamodel %s has xmlns=\"%s\"",
                uri ? "no metamodel has the namespace " : "the root has no namespace",
                uri ? quote(uri).text : "", version_name(guess), version_namespace(guess, SPACE_AAS));
    return guess;
}

RARELY static bool begin_document(struct xml_reader *reader, struct node *root, const xmlChar *uri)
{
    struct intake *intake = reader->intake;
    const version_set version = version_of_root(reader, root, (const char *)uri);
    enum model_class class = intake->options->root_class;

    if (!version)
        return false;
    reader->main_namespace = uri;
    if (class == CLASS_NONE)
        class = schema_class_of_element(schema_for(version), root->name);
    if (class == CLASS_NONE)
        class = CLASS_ENVIRONMENT;
    if (class == CLASS_ENVIRONMENT)
        root->class = CLASS_ENVIRONMENT;
    return intake_begin(intake, version, class);
}

/* Reports the outermost element of a foreign namespace, and then reads it as if it were ours. */
NEVER_INLINE static uint8_t space_of(struct xml_reader *reader, const struct node *element,
                                     const xmlChar *uri)
{
    const enum version version = oldest_version(reader->intake->document.versions);

    for (enum xml_space space = SPACE_AAS; space < SPACE_COUNT; space++)
        if (text_equals((const char *)uri, version_namespace(version, space)))
            return (uint8_t)space;
    if (element->parent->space != SPACE_FOREIGN)
        intake_flaw(reader->intake, FLAW_NAMESPACE, element, false,
                    "<%.100s> is in %s%s; it belongs in \"%s\"", element->name,
                    uri ? "the namespace " : "no namespace", uri ? quote((const char *)uri).text : "",
                    version_namespace(version, SPACE_AAS));
    return SPACE_FOREIGN;
}

/* These speak to schema validators, and are not content. */
static bool is_schema_hint(const char *uri, const char *name)
{
    return text_equals(uri, "http://www.w3.org/2001/XMLSchema-instance") &&
           (text_equals(name, "schemaLocation") || text_equals(name, "noNamespaceSchemaLocation") ||
            text_equals(name, "type"));
}

NEVER_INLINE static void add_attributes(struct xml_reader *reader, struct open_element *open, size_t count,
                                        const xmlChar **columns)
{
    for (size_t i = 0; i < count; i++, columns += ATTRIBUTE_COLUMNS) {
        if (is_schema_hint((const char *)columns[2], (const char *)columns[0]))
            continue;

        struct node *attribute = node_new(arena_of(reader), NODE_STRING, open->node, open->node->position);

        attribute->name = (const char *)columns[0];
        attribute->field = (uint8_t)look_up_name(reader, columns[0]).field;
        attribute->flags = NODE_ATTRIBUTE;
        attribute->space = columns[2] ? SPACE_FOREIGN : SPACE_AAS;
        set_text(reader, attribute, (const char *)columns[3], (size_t)(columns[4] - columns[3]));
        add_child(open, attribute);
        reader->values++;
    }
}

/* An environment's lists get their final shape at once, because their items need a path before they end. */
NEVER_INLINE static void start_list_if_known(struct xml_reader *reader, struct node *element)
{
    const struct layout *layout = &reader->intake->document.schema->layouts[CLASS_ENVIRONMENT];
    const uint8_t position = layout->by_xml_name[element->field];

    if (!position)
        return;
    if (element->first)
        intake_flaw(reader->intake, FLAW_ATTRIBUTE, element, true,
                    "<%s> takes no attribute %.100s; remove it", element->name, element->first->name);
    element->kind = NODE_ARRAY;
    element->row = &layout->rows[position - 1];
    element->first = NULL;
    element->length = 0;
}

static void start_element(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                          int namespace_count, const xmlChar **namespaces, int attribute_count,
                          int defaulted_count, const xmlChar **attributes)
{
    struct xml_reader *reader = context;
    struct open_element *parent = reader->depth ? &reader->stack[reader->depth - 1] : NULL;
    const struct known_name known = look_up_name(reader, name);
    const struct position position = tag_position(reader, known.width);

    (void)prefix, (void)namespaces, (void)defaulted_count;
    /* libxml2 reports a root whose tag is cut off as an element first, and as an error only then. */
    if (!parent && !*reader->parser.context->input->cur)
        return;
    if (reader->depth == DEPTH_LIMIT)
        intake_fail_at_depth(reader->intake, position);
    else if (++reader->values > VALUE_LIMIT)
        intake_fail_at_size(reader->intake, position);
    else
        xml_parser_count(&reader->parser, reader->depth, attribute_count, namespace_count);
    if (xml_parser_stop_if_failed(&reader->parser))
        return;
    if (parent) {
        if (reader->text.length)
            refuse_stray_text(reader, parent->node);
        parent->has_elements = true;
        reader->in_item = reader->in_item || parent->node->kind == NODE_ARRAY;
    }
    reader->text.length = 0;

    struct node *element = node_new(arena_of(reader), NODE_OBJECT, parent ? parent->node : NULL, position);
    struct open_element *open = &reader->stack[reader->depth++];

    *open = (struct open_element){element, &element->first, false};
    element->name = (const char *)name;
    element->field = (uint8_t)known.field;
    if (attribute_count)
        add_attributes(reader, open, (size_t)attribute_count, attributes);
    if (!parent) {
        begin_document(reader, element, uri);
        xml_parser_stop_if_failed(&reader->parser);
        return;
    }
    element->space = uri == reader->main_namespace ? SPACE_AAS : space_of(reader, element, uri);
    if (parent->node->kind == NODE_OBJECT)
        add_child(parent, element);
    if (parent->node->class == CLASS_ENVIRONMENT)
        start_list_if_known(reader, element);
}

static void take_text(struct xml_reader *reader, struct open_element *open)
{
    struct node *element = open->node;

    if (open->has_elements || element->kind == NODE_ARRAY || element->class == CLASS_ENVIRONMENT) {
        if (reader->text.length)
            refuse_stray_text(reader, element);
    } else if (!element->first) {
        set_text(reader, element, reader->text.data, reader->text.length);
    } else {
        struct node *content = node_new(arena_of(reader), NODE_STRING, element, element->position);

        content->name = "text";
        content->flags = NODE_CONTENT;
        set_text(reader, content, reader->text.data, reader->text.length);
        add_child(open, content);
    }
    reader->text.length = 0;
}

NEVER_INLINE static void finish_item(struct xml_reader *reader, struct node *item)
{
    item->index = item->parent->length++;
    map_item(reader->intake, item, item->parent->row);
    if (intake_item(reader->intake, item))
        arena_reset(&reader->intake->items);
    reader->in_item = false;
    reader->values = 0;
}

NEVER_INLINE static void finish_root(struct xml_reader *reader, struct node *root)
{
    struct intake *intake = reader->intake;

    reader->parser.root_has_ended = true;
    map_named_object(intake, root, intake->document.class);
    if (intake->document.class == CLASS_ENVIRONMENT || intake_item(intake, root))
        intake_end(intake, root);
}

static void end_element(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    struct xml_reader *reader = context;

    (void)name, (void)prefix, (void)uri;
    if (xml_parser_stop_if_failed(&reader->parser))
        return;

    struct open_element *open = &reader->stack[--reader->depth];

    take_text(reader, open);
    if (!reader->depth)
        finish_root(reader, open->node);
    else if (open->node->parent->kind == NODE_ARRAY)
        finish_item(reader, open->node);
}

static void add_text(void *context, const xmlChar *text, int length)
{
    struct xml_reader *reader = context;

    if (reader->text.length + (size_t)length <= TEXT_LIMIT) {
        buffer_add(&reader->text, text, (size_t)length);
        return;
    }
    intake_fail_at_size(reader->intake, xml_parser_tag_position(&reader->parser));
    xml_parser_stop_if_failed(&reader->parser);
}

bool read_xml(struct intake *intake, struct input *input)
{
    static const struct xml_events events = {start_element, end_element, add_text};
    struct xml_reader *reader = xcalloc(1, sizeof *reader);

    reader->intake = intake;
    xml_parser_run(&reader->parser, intake, input, &events, reader);
    buffer_free(&reader->text);
    free(reader);
    return !intake->stopped;
}
