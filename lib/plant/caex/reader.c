/* Builds the tree of caex.h from libxml2's SAX2 events. */
#include "plant/caex/caex.h"

#include "base/memory.h"
#include "base/text.h"
#include "doc/xml/parser.h"

#include <stdlib.h>

#define AML_PREFIX "AutomationML"
#define MANIFEST_STANDARD "VDI/VDE/NAMUR 2658-1"

/* libxml2 gives these for each attribute. */
enum { COLUMN_NAME, COLUMN_PREFIX, COLUMN_VALUE = 3, COLUMN_END, COLUMN_COUNT };

/* So that the weight of a file within the limits fits 32 bits. */
enum { OBJECT_WEIGHT = 100 };

static const struct {
    const char *tag;
    enum caex_kind kind;
} object_tags[] = {
    {"Attribute", CAEX_ATTRIBUTE},
    {"InternalElement", CAEX_ELEMENT},
    {"ExternalInterface", CAEX_INTERFACE},
    {"RoleRequirements", CAEX_REQUIRED_ROLE},
    {"SupportedRoleClass", CAEX_SUPPORTED_ROLE},
    {"RefSemantic", CAEX_SEMANTIC},
    {"InstanceHierarchy", CAEX_HIERARCHY},
    {"SystemUnitClassLib", CAEX_UNIT_LIBRARY},
    {"SystemUnitClass", CAEX_UNIT_CLASS},
    {"RoleClassLib", CAEX_OTHER_LIBRARY},
    {"RoleClass", CAEX_OTHER_CLASS},
    {"InterfaceClassLib", CAEX_OTHER_LIBRARY},
    {"InterfaceClass", CAEX_OTHER_CLASS},
    {"AttributeTypeLib", CAEX_OTHER_LIBRARY},
    {"AttributeType", CAEX_OTHER_CLASS},
};

struct tag {
    const char *name;
    const xmlChar **columns;
    size_t attribute_count;
};

struct open_tag {
    struct caex *object; /* NULL for any other tag */
    struct caex **link;  /* where its next child goes */
    const char **text;   /* where its content goes, or NULL */
    bool is_head;        /* the AdditionalInformation of the file */
};

struct caex_reader {
    struct caex_file *file;
    note_function note;
    struct xml_parser parser;
    struct open_tag stack[DEPTH_LIMIT];
    unsigned depth;
    struct buffer text;
    const char *standard; /* the SuperiorStandardVersion that is being read */
    bool names_standard;  /* one of them was AutomationML */
    size_t objects;
    size_t bytes;
};

static const char *keep(struct caex_reader *reader, const char *text, size_t length)
{
    reader->bytes += length;
    return arena_copy(&reader->file->arena, text, length);
}

static const char *keep_trimmed(struct caex_reader *reader, const char *text, size_t length)
{
    text = text_trim(text, &length);
    return length ? keep(reader, text, length) : NULL;
}

static const char *keep_value(struct caex_reader *reader, const xmlChar *const *columns)
{
    return keep_trimmed(reader, (const char *)columns[COLUMN_VALUE],
                        (size_t)(columns[COLUMN_END] - columns[COLUMN_VALUE]));
}

static const char *tag_value(struct caex_reader *reader, const struct tag *tag, const char *name)
{
    for (size_t i = 0; i < tag->attribute_count; i++)
        if (text_equals((const char *)tag->columns[i * COLUMN_COUNT + COLUMN_NAME], name))
            return keep_value(reader, tag->columns + i * COLUMN_COUNT);
    return NULL;
}

/* Writers confuse the attributes that name a class, so any of them counts on any object. */
static const char **field_for(struct caex *object, const char *name)
{
    if (text_equals(name, "Name"))
        return &object->name;
    if (text_equals(name, "AttributeDataType"))
        return &object->data_type;
    if (text_equals(name, "ID"))
        return &object->id;
    if (text_equals(name, "Unit"))
        return &object->unit;
    if (text_starts_with(name, "Ref") || text_equals(name, "CorrespondingAttributePath"))
        return &object->base;
    return NULL;
}

static struct caex *new_object(struct caex_reader *reader, enum caex_kind kind, const struct tag *tag)
{
    struct caex *object = arena_allocate(&reader->file->arena, sizeof *object);
    const size_t bytes_before = reader->bytes;

    *object = (struct caex){
        .file = reader->file, .position = xml_parser_tag_position(&reader->parser), .kind = (uint8_t)kind};
    for (size_t i = 0; i < tag->attribute_count; i++) {
        const xmlChar *const *columns = tag->columns + i * COLUMN_COUNT;
        const char **field =
            columns[COLUMN_PREFIX] ? NULL : field_for(object, (const char *)columns[COLUMN_NAME]);

        if (field && !*field)
            *field = keep_value(reader, columns);
    }
    if (!object->name)
        object->name = "";
    object->weight = (uint32_t)(OBJECT_WEIGHT + reader->bytes - bytes_before);
    reader->objects++;
    return object;
}

static struct open_tag open_root(struct caex_reader *reader, const struct tag *tag)
{
    struct caex_file *file = reader->file;

    file->root = new_object(reader, CAEX_ROOT, tag);
    file->own_name = tag_value(reader, tag, "FileName");
    file->schema_version = tag_value(reader, tag, "SchemaVersion");
    if (!text_equals(tag->name, "CAEXFile"))
        intake_fail(
            reader->parser.intake, FLAW_NOT_AAS, file->root->position,
            "this is XML, but not CAEX: its root is <%.100s>, not <CAEXFile>; export it as AutomationML",
            tag->name);
    return (struct open_tag){file->root, &file->root->first, NULL, false};
}

static struct open_tag open_head(struct caex_reader *reader, const struct tag *tag)
{
    if (!reader->file->aml_version)
        reader->file->aml_version = tag_value(reader, tag, "AutomationMLVersion");
    return (struct open_tag){.is_head = true};
}

static void read_document_version(struct caex_reader *reader, const struct tag *tag)
{
    const char *standard = tag_value(reader, tag, "DocumentIdentifier");

    if (text_equals(standard, MANIFEST_STANDARD) || text_equals(standard, MANIFEST_STANDARD ":Manifest"))
        reader->file->mtp_version = tag_value(reader, tag, "Version");
}

static const char **text_field(struct caex_reader *reader, struct caex *object, const char *tag)
{
    if (text_equals(tag, object->kind == CAEX_ATTRIBUTE ? "Value" : "Version"))
        return &object->value;
    if (text_equals(tag, "DefaultValue"))
        return &object->default_value;
    if (text_equals(tag, "Description"))
        return &object->description;
    return object->kind == CAEX_ROOT && text_equals(tag, "SuperiorStandardVersion") ? &reader->standard
                                                                                    : NULL;
}

static struct open_tag open_child(struct caex_reader *reader, struct open_tag *parent, const struct tag *tag)
{
    const char **text = text_field(reader, parent->object, tag->name);

    if (text) {
        buffer_clear(&reader->text);
        return (struct open_tag){.text = text};
    }
    for (size_t i = 0; i < COUNT_OF(object_tags); i++) {
        if (!text_equals(tag->name, object_tags[i].tag))
            continue;

        struct caex *object = new_object(reader, object_tags[i].kind, tag);

        object->parent = parent->object;
        *parent->link = object;
        parent->link = &object->next;
        caex_index(reader->file, object);
        return (struct open_tag){object, &object->first, NULL, false};
    }
    if (parent->object->kind == CAEX_ROOT && text_equals(tag->name, "AdditionalInformation"))
        return open_head(reader, tag);
    return (struct open_tag){0};
}

static bool stop_at_limits(struct caex_reader *reader)
{
    if (reader->objects > CAEX_OBJECT_LIMIT || reader->bytes + reader->text.length > CAEX_TEXT_LIMIT)
        intake_fail(reader->parser.intake, FLAW_LIMIT, xml_parser_tag_position(&reader->parser),
                    "over the limit of %d objects, or of %d bytes of text; split the project",
                    CAEX_OBJECT_LIMIT, CAEX_TEXT_LIMIT);
    return xml_parser_stop_if_failed(&reader->parser);
}

static void start_tag(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                      int namespace_count, const xmlChar **namespaces, int attribute_count,
                      int defaulted_count, const xmlChar **attributes)
{
    struct caex_reader *reader = context;
    struct open_tag *parent = reader->depth ? &reader->stack[reader->depth - 1] : NULL;
    const struct tag tag = {(const char *)name, attributes, (size_t)attribute_count};
    struct open_tag opened = {0};

    (void)prefix, (void)uri, (void)namespaces, (void)defaulted_count;
    /* libxml2 reports a root whose tag is cut off as an element first, and as an error only then. */
    if (!parent && !*reader->parser.context->input->cur)
        return;
    if (reader->depth == DEPTH_LIMIT)
        intake_fail_at_depth(reader->parser.intake, xml_parser_tag_position(&reader->parser));
    else
        xml_parser_count(&reader->parser, reader->depth, attribute_count, namespace_count);
    if (stop_at_limits(reader))
        return;
    if (!parent)
        opened = open_root(reader, &tag);
    else if (parent->object)
        opened = open_child(reader, parent, &tag);
    else if (parent->is_head && text_equals(tag.name, "Document"))
        read_document_version(reader, &tag);
    reader->stack[reader->depth++] = opened;
}

/* The first standard that is AutomationML counts for more than the AdditionalInformation of CAEX 2.15. */
static void take_standard(struct caex_reader *reader)
{
    const char *standard = reader->standard;

    if (!reader->names_standard && standard && text_starts_with(standard, AML_PREFIX)) {
        standard += strlen(AML_PREFIX);
        standard = keep_trimmed(reader, standard, strlen(standard));
        reader->names_standard = standard != NULL;
        if (standard)
            reader->file->aml_version = standard;
    }
}

static void take_text(struct caex_reader *reader, const char **field, struct caex *object)
{
    const struct buffer *text = &reader->text;

    *field = keep_trimmed(reader, buffer_text(text), text->length);
    if (*field)
        object->weight += (uint32_t)text->length;
    if (field == &object->value)
        object->exact_value =
            *field && strlen(*field) < text->length ? keep(reader, text->data, text->length) : *field;
    else if (field == &reader->standard)
        take_standard(reader);
    buffer_clear(&reader->text);
}

static void end_tag(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    struct caex_reader *reader = context;

    (void)name, (void)prefix, (void)uri;
    if (stop_at_limits(reader) || !reader->depth)
        return;

    const struct open_tag *closed = &reader->stack[--reader->depth];

    reader->parser.root_has_ended = !reader->depth;
    if (closed->text)
        take_text(reader, closed->text, closed[-1].object);
    else if (closed->object && closed->object->parent)
        closed->object->parent->weight += closed->object->weight;
}

static void add_text(void *context, const xmlChar *text, int length)
{
    struct caex_reader *reader = context;

    if (reader->depth && reader->stack[reader->depth - 1].text && !stop_at_limits(reader))
        buffer_add(&reader->text, text, (size_t)length);
}

static bool parse(struct intake *intake, struct input *input, void *context)
{
    static const struct xml_events events = {start_tag, end_tag, add_text};
    struct caex_reader *reader = context;

    xml_parser_run(&reader->parser, intake, input, &events, reader);
    return !intake->stopped;
}

static void note_flaw(void *context, const struct flaw *flaw)
{
    const struct caex_reader *reader = context;

    if (reader->note && !flaw->content_lost)
        reader->note("%s: warning: %s", reader->file->name, flaw->message);
}

struct caex_file *caex_read(struct input *input, note_function note, struct error *error)
{
    struct caex_file *file = xcalloc(1, sizeof *file);
    struct caex_reader *reader = xcalloc(1, sizeof *reader);
    const struct xml_vocabulary caex = {"CAEX", parse, note_flaw, reader};

    file->name = arena_copy(&file->arena, input_name(input), strlen(input_name(input)));
    reader->file = file;
    reader->note = note;
    if (!read_xml_vocabulary(input, &caex, error)) {
        caex_free(file);
        file = NULL;
    }
    buffer_free(&reader->text);
    free(reader);
    return file;
}
