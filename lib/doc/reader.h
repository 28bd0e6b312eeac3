/* Reads AAS JSON or XML, and hands it over one identifiable at a time. */
#ifndef DOC_READER_H
#define DOC_READER_H

#include "base/input.h"
#include "doc/node.h"

enum {
    DEPTH_LIMIT = 512,               /* objects, arrays or elements inside each other */
    MEMBER_LIMIT = 1000,             /* fields of one object */
    VALUE_LIMIT = 20 * 1000 * 1000,  /* values in one identifiable */
    TEXT_LIMIT = 1000 * 1000 * 1000, /* bytes of one string */
};

enum flaw_kind {
    /* These end the reading, but for a broken message in a stream. */
    FLAW_SYNTAX,
    FLAW_ENCODING,
    FLAW_LIMIT,
    FLAW_DOCTYPE,
    FLAW_NOT_AAS,
    /* After these it goes on. */
    FLAW_FALSE_DECLARATION,    /* of an encoding, such that other parsers refuse the file */
    FLAW_DOUBTFUL_DECLARATION, /* of an encoding, such that other parsers may misread it */
    FLAW_UNKNOWN_ELEMENT,
    FLAW_REPEATED_ELEMENT,
    FLAW_ELEMENT_ORDER,
    FLAW_ELEMENT_CLASS,
    FLAW_NAMESPACE,
    FLAW_ATTRIBUTE,
    FLAW_STRAY_CONTENT,
    FLAW_SPELLING,    /* of a word, as JSON has it and not as XML does */
    FLAW_PADDED_TEXT, /* white space around a text was taken as layout */
    FLAW_OTHER_COPY,  /* a model part tells an id otherwise than an earlier one, and that copy is left out */
};

/* Something wrong with the text that the tree does not show. */
struct flaw {
    enum flaw_kind kind;
    struct position position;
    const struct node *node; /* the nearest one, or NULL */
    const char *message;
    bool content_lost; /* the tree lacks something that the file has: tools that write it must say so */
    bool foreign;      /* the whole input is JSON or XML of some other kind, with no sign of AAS */
};

/* A JSON input may hold several documents in a row. */
struct document {
    const char *name; /* of the input */
    enum format format;
    version_set versions; /* what it is: one version, or V3_X for JSON, which does not tell */
    const struct schema *schema;
    enum model_class class; /* of the root; CLASS_MESSAGE for an I4.0 message, whose nodes have no classes */
    size_t ordinal;         /* from 0 */
};

/* Any function may be NULL. One that returns false has set the error, and ends the reading.
   It may edit the tree that it is given. Nodes and flaws are gone when the call returns. */
struct document_handler {
    void *context;
    bool (*begin)(void *context, const struct document *document, struct error *error);
    /* Each entry of an environment's lists, which in a faulty file need not be an object; or the root of any
       other document. Its parents lead up to the root. */
    bool (*item)(void *context, const struct document *document, struct node *item, struct error *error);
    /* The lists of an environment's root have their length by now, but no longer their items. */
    bool (*end)(void *context, const struct document *document, struct node *root, struct error *error);
    /* Comes before the item that it belongs to. A flaw that ends the reading is also left in the error. */
    void (*flaw)(void *context, const struct flaw *flaw);
    /* Comes first of all, once for each input. */
    void (*open)(void *context, const char *name);
};

struct read_options {
    enum model_class root_class;  /* CLASS_NONE: as the content shows */
    version_set assumed_versions; /* for JSON whose shape shows none; 0 is 3.x */
};

/* `options` may be NULL. Text that cannot be read as AAS is STATUS_INVALID, as "name:line:column: cause". */
bool read_documents(struct input *input, const struct read_options *options,
                    const struct document_handler *handler, struct error *error);
/* The text in which read_documents counts lines and columns. As input_decode. */
struct input *document_as_utf8(struct input *raw, struct error *error);

#endif
