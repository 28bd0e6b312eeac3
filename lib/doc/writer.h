/* Writes trees as JSON or XML, in the version in which they were read. */
#ifndef DOC_WRITER_H
#define DOC_WRITER_H

#include "base/input.h"
#include "base/output.h"
#include "doc/node.h"

struct write_options {
    enum format format;
    unsigned indent; /* spaces for each level; every member has its own line even with 0 */
    void *context;
    /* If set, is asked about each string of TYPE_PATH, and returns the text to write instead, or NULL. */
    const char *(*replace_path)(void *context, const struct node *path);
    /* If set, is told of each node that the format cannot carry as it is. */
    void (*lost)(void *context, const struct node *node, const char *reason);
    /* If set, indenting ends once a list of an environment has this many bytes. */
    uint64_t indent_limit;
    /* Each item is a root, and is written as one, without an environment. XML has room for one only. */
    bool keeps_roots;
    /* The lists of an environment stand as their first items came, unless an XML schema prescribes the order.
     */
    bool keeps_list_order;
};

/* Collects identifiables in any order, and gives an environment. Past a few megabytes it keeps them in
 * $TMPDIR. */
struct writer;

/* All that is added must have been read under the schema of these versions. */
struct writer *writer_new(version_set versions, const struct write_options *options) NEVER_NULL;
/* For JSON whose items come in the order of the lists, and that has no rest: the text goes to the output as
   it grows, and writer_finish gives only its end. */
void writer_stream_to(struct writer *writer, struct output *output);
/* Takes an item of an environment, or an identifiable that is a root. */
bool writer_add(struct writer *writer, const struct node *item, struct error *error);
/* Takes what else an environment's root holds: lists that are empty, and members that do not belong there. */
void writer_add_rest(struct writer *writer, const struct node *root);
/* Returns the document's bytes, and frees the writer. `version` gives XML its namespace. `size` may be NULL.
 */
struct input *writer_finish(struct writer *writer, enum version version, uint64_t *size) NEVER_NULL;
void writer_discard(struct writer *writer);

/* Any tree, as an indented JSON document. */
bool write_json(const struct node *root, struct output *output, struct error *error);

#endif
