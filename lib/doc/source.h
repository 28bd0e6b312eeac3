/* AAS content from wherever users have it: JSON, XML or AASX, in a file or on a pipe. */
#ifndef DOC_SOURCE_H
#define DOC_SOURCE_H

#include "doc/reader.h"
#include "package/aasx.h"

struct source {
    struct input *input;
    struct aasx *aasx;       /* NULL unless it is a package */
    const struct part *part; /* the model part that is being read */
    bool is_damaged;         /* the last walk ended at a part that is not as the archive declares it */

    /* These two may be set before a walk. */
    struct read_options reading;
    bool keeps_copies; /* each model part is handed over whole, whatever the others have */

    /* The rest is private. */
    bool is_repeatable;
    int descriptor; /* of the file, or of a copy of the pipe */
};

/* "-" is standard input. NULL limits are the default ones. After a failure there is nothing to close. */
bool source_open(struct source *source, const char *path, const struct package_limits *limits,
                 struct error *error);
/* Likewise, but anything other than a package is an error. */
bool source_open_package(struct source *source, const char *path, const struct package_limits *limits,
                         struct error *error);
/* Call it before the first of several walks. A pipe is copied to $TMPDIR. */
bool source_make_repeatable(struct source *source, struct error *error);
/* Does that, and gives the format and the versions of the first document. */
bool source_peek(struct source *source, struct document *first, struct error *error);
/* Hands over the documents one identifiable at a time. Each model part of a package is a document, less what
   an earlier part had already. Where XML and JSON tell the same id differently, the later one is left out
   with a flaw. */
bool source_walk(struct source *source, const struct document_handler *handler, struct error *error);
void source_close(struct source *source);

/* For jobs that make one environment of all documents: refuses one that cannot be part of it, and narrows
   `versions`, which starts as 0, to those of the whole. */
bool source_admit(version_set *versions, const struct document *document, struct error *error);

#endif
