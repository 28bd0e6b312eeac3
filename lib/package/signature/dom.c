#include "package/signature/dom.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/markup.h"

#include <libxml/parser.h>
#include <strings.h>

/* For each element, libxml2's canonical XML takes quadratic time over the namespaces in scope. */
enum { MAX_NAMESPACES = 32 };
/* More than any signature has that we can write within MAX_DOM_SIZE. */
enum { MAX_NODES = 3 * 1000 * 1000 };

static bool is_opc_encoding(const char *name)
{
    return !name || text_equals_ignoring_case(name, "UTF-8") ||
           strncasecmp(name, "UTF-16", strlen("UTF-16")) == 0;
}

/* The first reading ignores a declared encoding, so the DTD that another one could hide is stopped here. */
static void stop_at_doctype(void *parser, const xmlChar *name, const xmlChar *public_id,
                            const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    ((xmlParserCtxt *)parser)->wellFormed = 0;
    xmlStopParser(parser);
}

static xmlDoc *parse(const struct buffer *bytes, struct error *error)
{
    xmlParserCtxt *parser = xmlNewParserCtxt();

    if (!parser)
        out_of_memory();
    parser->sax->internalSubset = stop_at_doctype;

    xmlDoc *tree = xmlCtxtReadMemory(parser, bytes->data, (int)bytes->length, NULL, NULL,
                                     XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_COMPACT |
                                         XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    const char *encoding = tree ? (const char *)tree->encoding : NULL;

    /* libxml2 would return the part of the tree that it had room for. */
    if (parser->errNo == XML_ERR_NO_MEMORY)
        out_of_memory();
    xmlFreeParserCtxt(parser);
    if (tree && is_opc_encoding(encoding))
        return tree;
    if (tree)
        error_set(error, STATUS_INVALID, "it declares the encoding %s, but OPC allows only UTF-8 and UTF-16",
                  quote(encoding).text);
    else
        error_set(error, STATUS_INVALID, "it is not XML in the encoding that it declares");
    xmlFreeDoc(tree);
    return NULL;
}

static void find_crowded_line(void *line, const struct markup_element *element)
{
    if (element->namespace_count > MAX_NAMESPACES && !*(unsigned *)line)
        *(unsigned *)line = element->line;
}

/* Each tag and attribute takes some 200 bytes in a tree, and may take 4 in the text. This counts no fewer. */
static size_t count_nodes(const struct buffer *text)
{
    size_t count = 0;

    for (size_t i = 0; i < text->length; i++)
        count += text->data[i] == '=' || (text->data[i] == '<' && text->data[i + 1] != '/');
    return count;
}

static bool is_fit_for_tree(struct part *part, const struct buffer *text, struct error *error)
{
    unsigned crowded_line = 0;
    unsigned line;

    if (count_nodes(text) > MAX_NODES)
        return error_set(error, STATUS_INVALID, "it has more tags and attributes than the limit of %d",
                         MAX_NODES);
    /* This explains a DTD, deep nesting and bad XML. */
    if (!markup_read(part, &(struct markup_handler){.start = find_crowded_line, .context = &crowded_line},
                     &line, error))
        return line ? error_add_context(error, "line %u", line) : false;
    return !crowded_line ||
           error_set(error, STATUS_INVALID, "line %u: an element has more namespaces than the limit of %d",
                     crowded_line, MAX_NAMESPACES);
}

xmlDoc *dom_read(struct part *part, struct error *error)
{
    if (part->size > MAX_DOM_SIZE) {
        error_set(error, STATUS_INVALID, "it is above the limit of %d MiB", MAX_DOM_SIZE >> 20);
        return NULL;
    }

    struct input *input = part_open(part, error);
    struct buffer text = {0};
    const bool is_fit =
        input && input_read_all(input, MAX_DOM_SIZE, &text, error) && is_fit_for_tree(part, &text, error);
    xmlDoc *tree = is_fit ? parse(&text, error) : NULL;

    buffer_free(&text);
    input_close(input);
    return tree;
}

bool dom_is(const xmlNode *element, const char *namespace_uri, const char *name)
{
    return element && element->ns && text_equals((const char *)element->name, name) &&
           text_equals((const char *)element->ns->href, namespace_uri);
}

static xmlNode *skip_to_element(xmlNode *node)
{
    while (node && node->type != XML_ELEMENT_NODE)
        node = node->next;
    return node;
}

xmlNode *dom_first(const xmlNode *element)
{
    return element ? skip_to_element(element->children) : NULL;
}

xmlNode *dom_next(const xmlNode *element)
{
    return element ? skip_to_element(element->next) : NULL;
}

xmlNode *dom_only(const xmlNode *element, const char *namespace_uri, const char *name)
{
    xmlNode *found = NULL;

    for (xmlNode *child = dom_first(element); child; child = dom_next(child))
        if (dom_is(child, namespace_uri, name)) {
            if (found)
                return NULL;
            found = child;
        }
    return found;
}

xmlNode *dom_following(const xmlNode *element, const xmlNode *root)
{
    xmlNode *next = dom_first(element);

    for (; !next && element && element != root; element = element->parent)
        next = dom_next(element);
    return next;
}

/* Without a DTD there are no entities, so a value is at most one text node. */
const char *dom_attribute(const xmlNode *element, const char *name)
{
    for (const xmlAttr *attribute = element ? element->properties : NULL; attribute;
         attribute = attribute->next)
        if (!attribute->ns && text_equals((const char *)attribute->name, name))
            return attribute->children ? (const char *)attribute->children->content : "";
    return NULL;
}

/* A comment is not signed, so one in the middle of a value must not cut that short. */
void dom_compact_text(const xmlNode *element, struct buffer *out)
{
    for (const xmlNode *child = element ? element->children : NULL; child; child = child->next)
        if (child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE)
            for (const char *next = (const char *)child->content; next && *next; next++)
                if (!is_space(*next))
                    buffer_add_char(out, *next);
}
