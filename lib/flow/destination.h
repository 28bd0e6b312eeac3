/* Where a changed model goes: an environment as JSON or XML, or a package with the files that the model
   names. Nothing is written before destination_commit. */
#ifndef FLOW_DESTINATION_H
#define FLOW_DESTINATION_H

#include "doc/source.h"
#include "flow/notices.h"

struct destination_options {
    const char *path;        /* "-" is standard output */
    enum format format;      /* for a package, of its model part */
    bool keep_unnamed_files; /* also take the old package's files that the model does not name */
    bool omit_extras;        /* do not take its thumbnail and core properties either */
};

/* The name ends in ".aasx". */
bool destination_is_package(const char *path);

struct destination;

/* Files come from the source's package, or else from its folder. The source must stay open to the end.
   What is missing or left out goes to the notices. */
struct destination *destination_open(const struct destination_options *options, const struct source *source,
                                     struct notices *notices, struct error *error);
/* Takes an identifiable. All must be bound to the schema of these versions. */
bool destination_add(struct destination *destination, const struct node *item, version_set versions,
                     struct error *error);
/* Takes the root of an environment, for its empty lists and for members that do not belong there. */
void destination_add_rest(struct destination *destination, const struct node *root, version_set versions);
/* What a File's value will be in the package, or NULL where it stays. */
const char *destination_new_value(struct destination *destination, const struct node *path);

bool destination_commit(struct destination *destination, enum version version, struct error *error);
/* Call it after a commit too. Takes NULL. */
void destination_free(struct destination *destination);

#endif
