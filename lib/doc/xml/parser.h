/* libxml2, set up to load nothing from outside, and with its errors in our words. */
#ifndef DOC_XML_PARSER_H
#define DOC_XML_PARSER_H

#include "doc/intake.h"

#include <libxml/parser.h>

/* libxml2 compares each attribute and namespace with all the others, and its table of names stops growing. */
enum { XML_ATTRIBUTE_LIMIT = 1000, XML_NAME_LIMIT = 100 * 1000 };

struct xml_events {
    startElementNsSAX2Func start;
    endElementNsSAX2Func end;
    charactersSAXFunc text;
};

/* The tag in which the bytes that libxml2 has been given end. */
struct xml_open_tag {
    bool is_open;
    char quote; /* of the value in which they end */
    unsigned values;
};

struct xml_parser {
    xmlParserCtxt *context;
    struct intake *intake;
    struct input *input;
    char *chunk; /* of the input, read ahead */
    size_t chunk_length;
    size_t chunk_taken;
    bool input_ended;
    bool root_has_ended; /* the end event sets it */
    struct xml_open_tag last_tag;
    int namespaces[DEPTH_LIMIT + 1]; /* in scope at each depth */
};

/* A failure is left in the intake. The names that the events were given are gone when this returns. */
void xml_parser_run(struct xml_parser *parser, struct intake *intake, struct input *input,
                    const struct xml_events *events, void *event_context);
/* Of the "<" of the start tag that has just been read. */
struct position xml_parser_tag_position(const struct xml_parser *parser);

RARELY void xml_parser_fail_at_limits(const struct xml_parser *parser);

/* For the start event of an element that has `depth` others around it, fewer than DEPTH_LIMIT. */
static inline void xml_parser_count(struct xml_parser *parser, size_t depth, int attributes, int namespaces)
{
    parser->namespaces[depth + 1] = parser->namespaces[depth] + namespaces;
    if (attributes > XML_ATTRIBUTE_LIMIT || parser->namespaces[depth + 1] > XML_ATTRIBUTE_LIMIT)
        xml_parser_fail_at_limits(parser);
}

static inline bool xml_parser_stop_if_failed(const struct xml_parser *parser)
{
    if (parser->intake->stopped)
        xmlStopParser(parser->context);
    return parser->intake->stopped;
}

#endif
