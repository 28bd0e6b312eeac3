#include "doc/xml/parser.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "base/xml_tag.h"

#include <stdlib.h>
#include <threads.h>

enum { CHUNK_SIZE = 64 * 1024 };

/* Its callbacks get the context of the events, so the errors find their parser here. */
static thread_local struct xml_parser *running_parser;

static struct position current_position(const struct xml_parser *parser)
{
    const xmlParserInput *input = parser->context->input;

    return (struct position){(uint32_t)input->line, (uint32_t)input->col};
}

struct position xml_parser_tag_position(const struct xml_parser *parser)
{
    struct position position;

    xml_tag_start(parser->context, &position.line, &position.column);
    return position;
}

void xml_parser_fail_at_limits(const struct xml_parser *parser)
{
    intake_fail(parser->intake, FLAW_LIMIT, current_position(parser),
                "over the limit of %d attributes or namespaces on one element, or of %d different names",
                XML_ATTRIBUTE_LIMIT, XML_NAME_LIMIT);
}

/* A flood must be stopped while its tag is read, before the event counts it. No tag holds a "<", so only the
   last one of these bytes can go on in the next. */
static void follow_last_tag(struct xml_open_tag *tag, const char *bytes, size_t length)
{
    const char *end = bytes + length;
    const char *start = memrchr(bytes, '<', length);

    if (start)
        *tag = (struct xml_open_tag){.is_open = start + 1 == end || (start[1] != '!' && start[1] != '?')};
    for (const char *next = start ? start : bytes; tag->is_open && next < end; next++) {
        if (*next == tag->quote) {
            tag->quote = '\0';
            tag->values++;
        } else if (!tag->quote && (*next == '"' || *next == '\'')) {
            tag->quote = *next;
        } else if (!tag->quote && *next == '>') {
            tag->is_open = false;
        }
    }
}

/* libxml2 asks for 4,000 bytes at a time, which would be a system call each. */
static size_t read_buffered(struct xml_parser *parser, char *bytes, size_t size)
{
    if (parser->chunk_taken == parser->chunk_length) {
        const ssize_t count = input_read(parser->input, parser->chunk, CHUNK_SIZE, parser->intake->error);

        parser->intake->stopped = count < 0;
        parser->input_ended = count == 0;
        parser->chunk_length = count > 0 ? (size_t)count : 0;
        parser->chunk_taken = 0;
    }
    if (size > parser->chunk_length - parser->chunk_taken)
        size = parser->chunk_length - parser->chunk_taken;
    memcpy(bytes, parser->chunk + parser->chunk_taken, size);
    parser->chunk_taken += size;
    return size;
}

static int read_more(void *state, char *bytes, int size)
{
    struct xml_parser *parser = state;
    size_t length = 0;

    if (parser->last_tag.values > 2 * XML_ATTRIBUTE_LIMIT ||
        (parser->context && xmlDictSize(parser->context->dict) > XML_NAME_LIMIT))
        xml_parser_fail_at_limits(parser);
    /* A short read would look like the end to libxml2's lookahead. */
    while (length < (size_t)size && !parser->intake->stopped && !parser->input_ended)
        length += read_buffered(parser, bytes + length, (size_t)size - length);
    follow_last_tag(&parser->last_tag, bytes, length);
    return (int)length;
}

static void refuse_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                           const xmlChar *system_id)
{
    struct intake *intake = running_parser->intake;

    (void)context, (void)name, (void)public_id, (void)system_id;
    intake_fail(intake, FLAW_DOCTYPE, xml_parser_tag_position(running_parser),
                "%s has no DOCTYPE, and neither DTDs nor entities are ever loaded; remove it",
                intake->vocabulary ? intake->vocabulary->name : "AAS XML");
    xml_parser_stop_if_failed(running_parser);
}

/* The byte at which libxml2 stands, if it is not UTF-8; otherwise 0. */
static unsigned char wrong_byte(const xmlParserInput *input)
{
    uint32_t code_point;

    if (input->cur >= input->end ||
        utf8_decode((const char *)input->cur, (size_t)(input->end - input->cur), &code_point))
        return 0;
    return *input->cur;
}

/* Nothing that is left could close a tag. */
static bool is_cut_off(const struct xml_parser *parser)
{
    const xmlParserInput *input = parser->context->input;

    return parser->input_ended && !parser->root_has_ended &&
           (input->cur >= input->end || !memchr(input->cur, '>', (size_t)(input->end - input->cur)));
}

static const char *remedy(int code)
{
    switch (code) {
    case XML_ERR_UNDECLARED_ENTITY:
    case XML_ERR_ENTITYREF_SEMICOL_MISSING:
    case XML_ERR_NAME_REQUIRED:
        return "; in text, write & as &amp; and < as &lt;";
    case XML_ERR_RESERVED_XML_NAME:
        return "; remove what stands before it";
    default:
        return "";
    }
}

static void fail_at_zero_byte(const struct xml_parser *parser)
{
    intake_fail(parser->intake, FLAW_SYNTAX, current_position(parser), "%s",
                parser->root_has_ended
                    ? "a zero byte follows the XML; cut the file off before it"
                    : "a zero byte stands in the XML, so the file is damaged; export or copy it again");
}

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

static void note_error(void *context, reported_error *problem)
{
    struct xml_parser *parser = running_parser;
    const struct position position = current_position(parser);
    const xmlParserInput *input = parser->context->input;
    const char *message = problem->message ? problem->message : "";

    (void)context;
    if (problem->level < XML_ERR_ERROR || problem->code == XML_WAR_NS_URI || parser->intake->stopped)
        return;
    if (problem->code == XML_ERR_NO_MEMORY && !strstr(message, "uge"))
        out_of_memory();
    if (is_cut_off(parser))
        intake_fail(parser->intake, FLAW_SYNTAX, position,
                    "the file ends in the middle of the XML, so it is truncated; export or copy it again");
    else if (input->cur < input->end && !*input->cur)
        fail_at_zero_byte(parser);
    else if (wrong_byte(input))
        intake_fail_at_byte(parser->intake, position, wrong_byte(input));
    else
        intake_fail(parser->intake, FLAW_SYNTAX, position, "not well-formed XML: %.*s%s",
                    (int)strcspn(message, "\n"), message, remedy(problem->code));
}

void xml_parser_run(struct xml_parser *parser, struct intake *intake, struct input *input,
                    const struct xml_events *events, void *event_context)
{
    static once_flag initialised = ONCE_FLAG_INIT;
    xmlSAXHandler handler = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = events->start,
        .endElementNs = events->end,
        .characters = events->text,
        .ignorableWhitespace = events->text,
        .cdataBlock = events->text,
        .internalSubset = refuse_doctype,
        .serror = note_error,
    };
    struct xml_parser *outer = running_parser;

    call_once(&initialised, xmlInitParser);
    *parser = (struct xml_parser){.intake = intake, .input = input, .chunk = xmalloc(CHUNK_SIZE)};
    parser->context =
        xmlCreateIOParserCtxt(&handler, event_context, read_more, NULL, parser, XML_CHAR_ENCODING_NONE);
    if (!parser->context)
        out_of_memory();
    /* With the DOCTYPE refused, NOENT reaches only &amp; and its like, and HUGE only the size of a Blob. */
    xmlCtxtUseOptions(parser->context,
                      XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    running_parser = parser;
    if (xmlParseDocument(parser->context) != 0)
        intake_fail(intake, FLAW_SYNTAX, current_position(parser), "not well-formed XML");
    /* After the root, libxml2 takes a zero byte for the end of the file. Other parsers refuse it. */
    else if (parser->context->input->cur < parser->context->input->end)
        fail_at_zero_byte(parser);
    running_parser = outer;
    xmlFreeParserCtxt(parser->context);
    free(parser->chunk);
}
