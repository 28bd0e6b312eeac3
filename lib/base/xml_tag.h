/* Where a start tag begins. libxml2 only tells where it ends. */
#ifndef BASE_XML_TAG_H
#define BASE_XML_TAG_H

#include "base/utf8.h"

#include <libxml/parser.h>

/* The line and column of the "<" of the start tag that the parser has just read. */
static inline void xml_tag_start(const xmlParserCtxt *parser, uint32_t *line, uint32_t *column)
{
    const xmlParserInput *input = parser->input;
    const xmlChar *byte = input->cur;
    int lines = 0;

    /* Most tags are one name of ASCII letters, which need no counting. */
    if (*byte != '<')
        while (byte > input->base && (signed char)byte[-1] > '<')
            byte--;

    int characters = input->col - (int)(input->cur - byte);

    while (byte > input->base && *byte != '<') {
        byte--;
        lines += *byte == '\n';
        characters -= !utf8_is_continuation((char)*byte);
    }
    if (lines) {
        characters = 1;
        while (byte > input->base && *--byte != '\n')
            characters += !utf8_is_continuation((char)*byte);
    }
    *line = (uint32_t)(input->line - lines);
    *column = characters < 1 ? 1 : (uint32_t)characters;
}

#endif
