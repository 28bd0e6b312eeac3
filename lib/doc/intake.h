/* What the JSON and the XML reader share: the memory for the tree, and the way to the handler. */
#ifndef DOC_INTAKE_H
#define DOC_INTAKE_H

#include "base/encoding.h"
#include "doc/reader.h"

struct intake;

/* An XML vocabulary other than the AAS, which shares its handling of encodings and its error messages. */
struct xml_vocabulary {
    const char *name; /* for messages */
    bool (*read)(struct intake *intake, struct input *utf8, void *context);
    void (*flaw)(void *context, const struct flaw *flaw); /* may be NULL */
    void *context;
};

bool read_xml_vocabulary(struct input *input, const struct xml_vocabulary *vocabulary, struct error *error);

struct intake {
    const struct xml_vocabulary *vocabulary; /* NULL for the AAS */
    const struct read_options *options;
    const struct document_handler *handler;
    struct error *error;
    struct encoding encoding;
    struct document document;

    struct arena outer; /* the root, and all that is not an item of an environment */
    struct arena items; /* reset when the items have been handed over */

    enum xml_space inner_space; /* that the class of an XML element above has set for all inside it */
    bool has_padded_text;
    bool is_plain; /* any JSON: each value is one item, without classes */

    struct queued_flaw *first_flaw; /* they wait until their nodes have paths */
    struct queued_flaw *last_flaw;
    struct flaw failure; /* what ended the reading, if the text did */
    bool stopped;        /* by that, by the input or by the handler */
};

RARELY void intake_flaw(struct intake *intake, enum flaw_kind kind, const struct node *node,
                        bool content_lost, const char *format, ...) PRINTF_LIKE(5, 6);
RARELY void intake_flaw_at(struct intake *intake, enum flaw_kind kind, struct position position,
                           const char *format, ...) PRINTF_LIKE(4, 5);
/* Stops the reading, and returns false. Only the first cause is kept. */
RARELY bool intake_fail(struct intake *intake, enum flaw_kind kind, struct position position,
                        const char *format, ...) PRINTF_LIKE(4, 5);
RARELY bool intake_fail_at_byte(struct intake *intake, struct position position, unsigned char byte);
RARELY bool intake_fail_at_depth(struct intake *intake, struct position position);
RARELY bool intake_fail_at_size(struct intake *intake, struct position position);
/* Hands the failure to the handler, and leaves it in the error. */
void intake_report_failure(struct intake *intake);

/* These call the handler. */
bool intake_begin(struct intake *intake, version_set versions, enum model_class class);
bool intake_item(struct intake *intake, struct node *item);
bool intake_end(struct intake *intake, struct node *root);

/* Decodes the input for `read`, reports what ended it, and frees the memory. */
bool intake_read(struct intake *intake, struct input *raw, bool (*read)(struct intake *, struct input *));

/* The two readers. Their input is UTF-8. */
bool read_json(struct intake *intake, struct input *input);
bool read_xml(struct intake *intake, struct input *input);

#endif
