/* An output file that appears whole or not at all. Until it is committed it has no name, so even a kill
   leaves nothing behind. "-", pipes and devices are written directly. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include "base/error.h"

#include <stddef.h>

struct output;

struct output *output_open(const char *path, struct error *error);
/* Not buffered: hand it large pieces. */
bool output_write(struct output *output, const void *bytes, size_t length, struct error *error);
/* The descriptor where the output is a new file that may be read and repositioned; otherwise -1. */
int output_seekable_descriptor(const struct output *output);
/* Syncs the file and gives it its name. Both calls free the output; output_discard takes NULL. */
bool output_commit(struct output *output, struct error *error);
void output_discard(struct output *output);
/* Commits many files for the price of one sync, and frees them all. Unless `may_replace`, a name that is
   taken is a failure. Returns how many have got their names. */
size_t output_commit_all(struct output *const *outputs, size_t count, bool may_replace, struct error *error);

/* Whether writing to `output` would replace the file `input`. Either may be NULL, or "-". */
bool output_would_replace(const char *output, const char *input);

/* A nameless file in $TMPDIR, or -1. */
int open_scratch_file(struct error *error);
/* Repeats write(2) until all is written; false leaves errno. */
bool write_fully(int descriptor, const void *bytes, size_t length);

#endif
