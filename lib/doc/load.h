/* A whole model in memory, for the jobs that need all of it at once. */
#ifndef DOC_LOAD_H
#define DOC_LOAD_H

#include "base/error.h"
#include "base/notes.h"
#include "model/version.h"

#include <jansson.h>

struct package_limits;

/* Returns an environment in the JSON of its own version, which need not be valid. Single identifiables are
   put into their lists. `versions` may be NULL. */
json_t *load_environment(const char *path, version_set *versions, struct error *error);
/* The same within other limits. `note`, unless NULL, is told of what the file has and the result lacks. */
json_t *load_environment_within(const char *path, const struct package_limits *limits, version_set *versions,
                                note_function note, struct error *error);

#endif
