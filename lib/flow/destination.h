/* Inside flow/: where a model goes. Each kind starts its own struct with this one. Nothing is written before
   `commit` unless the job keeps the order, and what is missing or left out goes to the notices. */
#ifndef FLOW_DESTINATION_H
#define FLOW_DESTINATION_H

#include "doc/source.h"
#include "doc/writer.h"
#include "flow/options.h"
#include "package/writer.h"

struct destination;

struct destination_kind {
    /* Comes before the items of each document, and sets the writer. `source` may be NULL for built items, and
       a package must stay open to the end. */
    bool (*begin)(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error);
    bool (*commit)(struct destination *self, enum version version, struct error *error);
    void (*free)(struct destination *self);

    /* The others may be NULL. */
    /* Sees each string that names a file, before its item is written. */
    bool (*attach)(struct destination *self, const struct node *path, struct error *error);
    /* What that string will be in the package, or NULL where it stays. */
    const char *(*new_value)(struct destination *self, const struct node *path);
    /* Hears that content does not reach the writer's text. False: the user need not be told. */
    bool (*suffers_loss)(struct destination *self);
    /* As flow_hand_file and flow_drop_file. */
    void (*hand)(struct destination *self, const char *value, struct part_content content);
    void (*drop)(struct destination *self, const char *value);
    /* As flow_mark_changed. */
    void (*change)(struct destination *self);
};

struct destination {
    const struct destination_kind *kind;
    const struct flow_options *options;
    struct notices *notices;
    enum format format;
    struct writer *writer; /* of the document at hand */
    size_t shell_count;    /* so far */
};

/* For the kinds: a writer that asks new_value, and tells of its losses. */
struct writer *destination_new_writer(struct destination *destination, version_set versions,
                                      enum format format) NEVER_NULL;

bool destination_add(struct destination *destination, const struct node *item, struct error *error);
const char *destination_new_value(struct destination *destination, const struct node *path);
/* Notes a loss, and returns whether it is to be told. */
bool destination_suffers_loss(struct destination *destination);

#endif
