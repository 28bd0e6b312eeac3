#include "package/markup.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/xml_tag.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

/* libxml2 takes quadratic time over the attributes of one tag, so its length and their number are limited. */
enum { CHUNK_SIZE = 16 * 1024, MAX_DEPTH = 100, MAX_ATTRIBUTES = 100, MAX_TAG_SIZE = 64 * 1024 };

enum { MAX_TEXT_SIZE = 1024 * 1024, MAX_NAMES = 10000 };

/* libxml2 gives these for each attribute. */
enum { ATTRIBUTE_NAME, ATTRIBUTE_VALUE = 3, ATTRIBUTE_END, ATTRIBUTE_SLOTS };

struct reading {
    xmlParserCtxt *parser;
    const struct markup_handler *handler;
    struct buffer text;
    unsigned depth;
    unsigned namespaces[MAX_DEPTH + 2]; /* in scope at each depth */
    bool has_root;
    size_t silent_bytes; /* fed since the parser last had something to report */
    const char *refusal;
    unsigned refusal_line;
};

const char *markup_attribute(const struct markup_element *element, const char *name, struct arena *arena)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xmlChar *const *slots = element->attributes + i * ATTRIBUTE_SLOTS;

        if (text_equals((const char *)slots[ATTRIBUTE_NAME], name))
            return arena_copy(arena, (const char *)slots[ATTRIBUTE_VALUE],
                              (size_t)(slots[ATTRIBUTE_END] - slots[ATTRIBUTE_VALUE]));
    }
    return NULL;
}

static struct markup_element here(const struct reading *reading, const xmlChar *name, const xmlChar *uri)
{
    return (struct markup_element){.name = (const char *)name,
                                   .namespace_uri = uri ? (const char *)uri : "",
                                   .depth = reading->depth,
                                   .line = (unsigned)xmlSAX2GetLineNumber(reading->parser),
                                   .column = (unsigned)xmlSAX2GetColumnNumber(reading->parser)};
}

static void refuse(struct reading *reading, const char *cause)
{
    reading->refusal = cause;
    reading->refusal_line = (unsigned)xmlSAX2GetLineNumber(reading->parser);
    xmlStopParser(reading->parser);
}

static void on_start(void *state, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    struct reading *reading = state;
    struct markup_element element = here(reading, name, uri);

    (void)prefix, (void)namespaces, (void)defaulted;
    reading->silent_bytes = 0;
    xml_tag_start(reading->parser, &element.line, &element.column);
    reading->has_root = true;
    element.namespace_count = reading->namespaces[reading->depth] + (unsigned)namespace_count;
    reading->namespaces[reading->depth + 1] = element.namespace_count;
    element.attributes = attributes;
    element.attribute_count = (size_t)attribute_count;
    buffer_clear(&reading->text);
    if (reading->handler->start)
        reading->handler->start(reading->handler->context, &element);
    if (++reading->depth > MAX_DEPTH)
        refuse(reading, "its elements are nested more than 100 deep");
    else if (attribute_count + namespace_count > MAX_ATTRIBUTES)
        refuse(reading, "an element has more than 100 attributes");
    else if (xmlDictSize(reading->parser->dict) > MAX_NAMES)
        refuse(reading, "it has more than 10000 different names");
}

static void on_end(void *state, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    struct reading *reading = state;

    (void)prefix;
    reading->depth--;
    if (reading->handler->end) {
        const struct markup_element element = here(reading, name, uri);

        reading->handler->end(reading->handler->context, &element, buffer_text(&reading->text));
    }
    buffer_clear(&reading->text);
}

static void on_text(void *state, const xmlChar *text, int length)
{
    struct reading *reading = state;

    reading->silent_bytes = 0;
    if (reading->handler->end)
        buffer_add(&reading->text, text, (size_t)length);
    if (reading->text.length > MAX_TEXT_SIZE)
        refuse(reading, "an element has more than 1 MiB of text");
}

static void on_doctype(void *state, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    refuse(state, "it has a DOCTYPE, which OPC forbids");
}

static void stay_silent(void *context, const char *format, ...)
{
    (void)context, (void)format;
}

static bool feed(struct reading *reading, struct input *input, struct error *error)
{
    char chunk[CHUNK_SIZE];

    for (;;) {
        const ssize_t count = input_read(input, chunk, sizeof chunk, error);

        if (count < 0)
            return false;
        if (reading->silent_bytes > MAX_TAG_SIZE)
            refuse(reading, "a tag or a comment is longer than 64 KiB");
        reading->silent_bytes += (size_t)count;
        if (reading->refusal || xmlParseChunk(reading->parser, chunk, (int)count, count == 0) != 0 ||
            count == 0)
            return true;
    }
}

static bool judge(struct reading *reading, unsigned *line, struct error *error)
{
    const xmlError *cause = xmlCtxtGetLastError(reading->parser);

    if (reading->refusal) {
        *line = reading->refusal_line;
        return error_set(error, STATUS_INVALID, "%s", reading->refusal);
    }
    if (reading->parser->wellFormed && reading->parser->errNo == XML_ERR_OK)
        return true;
    if (reading->parser->wellFormed && cause && cause->level == XML_ERR_WARNING)
        return true;

    *line = cause && cause->line > 0 ? (unsigned)cause->line : 0;
    /* libxml2 calls both of these "extra content". */
    if (cause && cause->code == XML_ERR_DOCUMENT_END && (reading->depth || !reading->has_root))
        return error_set(error, STATUS_INVALID, "%s",
                         reading->has_root ? "it is cut short" : "it has no XML element");

    const char *message = cause && cause->message ? cause->message : "its encoding is broken";

    return error_set(error, STATUS_INVALID, "it is not well-formed XML: %.*s", (int)strcspn(message, "\n"),
                     message);
}

static bool parse(struct input *input, const struct markup_handler *handler, unsigned *line,
                  struct error *error)
{
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text,
                            .cdataBlock = on_text,
                            .internalSubset = on_doctype};
    struct reading reading = {.handler = handler};

    /* Faults of encoding bypass the parser's own handler. libxml2 keeps this setting for each thread. */
    xmlSetGenericErrorFunc(NULL, stay_silent);
    reading.parser = xmlCreatePushParserCtxt(&events, &reading, NULL, 0, NULL);
    if (!reading.parser)
        out_of_memory();
    /* OPC allows only UTF-8 and UTF-16, which the first bytes tell apart better than the declaration does.
       With no DTD, the only entities to replace are the five of XML itself. */
    xmlCtxtUseOptions(reading.parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC |
                                          XML_PARSE_NOERROR | XML_PARSE_NOWARNING);

    const bool done = feed(&reading, input, error) && judge(&reading, line, error);

    xmlFreeParserCtxt(reading.parser);
    buffer_free(&reading.text);
    return done;
}

bool markup_read(struct part *part, const struct markup_handler *handler, unsigned *line, struct error *error)
{
    *line = 0;
    if (!part_verify(part, error)) {
        if (error->status == STATUS_INVALID)
            error_set(error, STATUS_INVALID, "%s", part_error_cause(part, error));
        return false;
    }

    struct input *input = part_open(part, error);
    const bool done = input && parse(input, handler, line, error);

    input_close(input);
    return done;
}
