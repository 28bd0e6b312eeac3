/* What aasx-unpack prints: the model of a package, or a list of its parts. */
#ifndef JOBS_PACK_UNPACK_H
#define JOBS_PACK_UNPACK_H

#include "base/notes.h"
#include "doc/source.h"

/* All model parts as one JSON environment, which need not be valid. What JSON cannot carry is noted.
   The source is closed. */
bool unpack_environment(struct source *source, const char *output, note_function note, struct error *error);

/* A table for people, or a line of JSON for each part. */
bool unpack_list(const struct aasx *aasx, bool as_json, struct buffer *out, struct error *error);

#endif
