/* The content of the files that one input names: parts of its package, or files beside a plain model. */
#ifndef JOBS_DIFF_FILES_H
#define JOBS_DIFF_FILES_H

#include "package/aasx.h"

struct file_content {
    uint64_t digest; /* 0 until it has been read */
    uint64_t size;
    uint32_t checksum;
    bool is_named; /* by the model */
};

/* It starts zeroed. With neither a package nor a folder it finds nothing. */
struct files {
    const struct aasx *aasx;
    const struct part *model; /* in which relative values start */
    char *folder;             /* from realpath(3) */
    bool has_failed;          /* a file could not be read, and the error says why */
    struct error error;

    /* The rest is private. */
    struct file_content *of_parts;
    struct map by_value;
    struct map by_real_path;
    struct arena arena;
};

struct found_file {
    const struct file_content *content; /* NULL where the value names no file that is here */
    const char *fragment;               /* "#page=3", or "" */
};

struct found_file files_find(struct files *files, const char *value);
struct file_content *files_of_part(struct files *files, struct part *part) NEVER_NULL;
void files_free(struct files *files);

#endif
