/* Streams the XML that OPC itself defines: content types, relationships, core properties, signatures.
   OPC forbids a DTD there, so one ends the reading. */
#ifndef PACKAGE_MARKUP_H
#define PACKAGE_MARKUP_H

#include "package/package.h"

#define CONTENT_TYPES_NAMESPACE "http://schemas.openxmlformats.org/package/2006/content-types"
#define RELATIONSHIPS_NAMESPACE "http://schemas.openxmlformats.org/package/2006/relationships"
#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"

struct markup_element {
    const char *name;          /* without prefix */
    const char *namespace_uri; /* "" for none */
    unsigned depth;            /* 0 for the root */
    unsigned line;             /* of its tag */
    unsigned column;
    const unsigned char *const *attributes;
    size_t attribute_count;
    unsigned namespace_count; /* of the declarations in its start tag and in those around it */
};

/* Either function may be NULL. */
struct markup_handler {
    void (*start)(void *context, const struct markup_element *element);
    /* With the text since the last tag. */
    void (*end)(void *context, const struct markup_element *element, const char *text);
    void *context;
};

/* A copy of the value, or NULL. */
const char *markup_attribute(const struct markup_element *element, const char *name, struct arena *arena);

/* With STATUS_INVALID, the error holds the bare cause and *line its place, or 0. */
bool markup_read(struct part *part, const struct markup_handler *handler, unsigned *line,
                 struct error *error);

#endif
