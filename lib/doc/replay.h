/* A source that can be walked several times, for jobs that must know the end before they treat the start. */
#ifndef DOC_REPLAY_H
#define DOC_REPLAY_H

#include "doc/source.h"

struct replay {
    struct source source;
    int copy; /* of a pipe, in $TMPDIR; otherwise -1 */
};

/* As source_open. After a failure there is nothing to close. */
bool replay_open(struct replay *replay, const char *path, const struct package_limits *limits,
                 struct error *error);
/* As source_walk, each time from the start. */
bool replay_walk(struct replay *replay, const struct document_handler *handler, struct error *error);
void replay_close(struct replay *replay);

#endif
