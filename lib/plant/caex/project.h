/* What the user names: a CAEX file, or a ZIP archive (.amlx, .mtp) with CAEX files in it. */
#ifndef PLANT_CAEX_PROJECT_H
#define PLANT_CAEX_PROJECT_H

#include "package/package.h"
#include "plant/caex/caex.h"

/* Start with {.note = ...}, and close it even after a failure. */
struct project {
    note_function note;
    const struct package_limits *limits; /* NULL for the usual ones */
    const char *name;                    /* for messages */
    struct package *package;             /* NULL for a bare file */
    struct caex_file *main;

    struct caex_file **files; /* all that were read */
    size_t file_count;
    size_t file_capacity;
    struct scoped_map by_part;
};

/* These read the main file, and verify every part of an archive. The input stays the caller's. */
bool project_open_aml(struct project *project, struct input *input, struct error *error);
bool project_open_mtp(struct project *project, struct input *input, struct error *error);
bool is_aml_part(const struct part *part);
/* Each part is read once. */
struct caex_file *project_read_part(struct project *project, struct part *part, struct error *error);
void project_close(struct project *project);

/* The instance hierarchy that makes a file the manifest of a module, or NULL. */
const struct caex *manifest_hierarchy(const struct caex_file *file);

/* The File value that finds it beside itself, which the caller frees. A `name` replaces its own. */
char *project_file_value(const struct project *project, const char *name) NEVER_NULL;

#endif
