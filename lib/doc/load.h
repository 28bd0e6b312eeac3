/* A whole model in memory, for the jobs that need all of it at once. */
#ifndef DOC_LOAD_H
#define DOC_LOAD_H

#include "base/notes.h"
#include "doc/source.h"

struct loaded {
    /* In its own version, and not always valid. Single identifiables are put into their lists, and of
       repeated fields the first is kept. */
    struct node *environment;
    version_set versions;
    enum format format;   /* of the first document */
    struct source source; /* still open, for its attachments */
    struct arena arena;
};

/* NULL limits are the usual ones. `note`, unless NULL, is told of what the file has and the tree lacks.
   Free it even after a failure. */
bool load_environment(struct loaded *loaded, const char *path, const struct package_limits *limits,
                      note_function note, struct error *error);
void loaded_free(struct loaded *loaded);

#endif
