/* The two jobs of aasx-pack. Both validate first, and write nothing on an error. */
#ifndef JOBS_PACK_PACK_H
#define JOBS_PACK_PACK_H

#include "base/notes.h"
#include "base/progress.h"
#include "flow/notices.h"
#include "model/version.h"
#include "package/properties.h"

struct pack_options {
    const char *output;
    const char *files; /* the folder or the package with the attachments; NULL is beside each input */
    enum format format;
    bool format_is_chosen; /* otherwise that of a folder, or of the package in `files`, is kept */
    enum version version;  /* VERSION_NONE: the input's */
    const char *asset_id;  /* for a new shell, or NULL */
    const char *shell_id;  /* NULL: made from the asset's */
    const char *thumbnail;
    struct core_properties properties;
    const struct package_limits *limits; /* for packages among the inputs */
    bool force;                          /* in spite of validation errors and missing attachments */
    enum flood flood;
    note_function note;
    struct progress *progress;
};

/* Merges JSON, XML and AASX files by id into one model part. */
bool pack_files(const char *const *paths, size_t count, const struct pack_options *options,
                struct error *error);

/* Packs an extracted package again: every part is kept, and the container is made conformant. */
bool pack_folder(const char *path, const struct pack_options *options, struct error *error);

#endif
