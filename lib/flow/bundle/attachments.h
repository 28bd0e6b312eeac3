/* Finds the files that a model names, in a folder or in another package, and gives each one part. */
#ifndef FLOW_BUNDLE_ATTACHMENTS_H
#define FLOW_BUNDLE_ATTACHMENTS_H

#include "base/list.h"
#include "flow/bundle/donor.h"
#include "package/aasx.h"
#include "package/writer.h"

enum attachment_state {
    ATTACHMENT_STORED,
    ATTACHMENT_ELSEWHERE, /* a URL, or nothing at all */
    ATTACHMENT_MISSING,
    ATTACHMENT_NEVER_THERE, /* missing, as it was for the donor's own model */
    ATTACHMENT_OUTSIDE,     /* it leads out of the folder */
    ATTACHMENT_BARRED,      /* it leads into a folder that may not be searched */
};

struct attachment {
    enum attachment_state state;
    const char *value; /* what the model must say from now on; NULL unless it is stored */
    const char *name;  /* of its part, likewise */
    struct part *part; /* where it was found: in a package, */
    const char *path;  /* or in the folder */
};

/* Start with {.writer = ...}. */
struct attachments {
    struct package_writer *writer;
    struct donor *donor;      /* may be NULL; its parts keep their types */
    struct string_list names; /* of the parts that were added */

    /* Where values are looked up: one of the first two. */
    char *folder;
    const struct aasx *aasx;
    const struct part *model;

    struct map by_value;  /* for the present place */
    struct map by_origin; /* part names, by real path or by the address of a part */
    struct map handed;    /* by value, for every place */
    struct handed_file *last_handed;
    struct map dropped; /* by the address of a part */
    struct arena arena;
};

bool attachments_use_folder(struct attachments *attachments, const char *path, struct error *error);
/* The package must stay open until the new one is written. Relative values start at `model`; where that is
   NULL, at any model part. */
void attachments_use_package(struct attachments *attachments, const struct aasx *aasx,
                             const struct part *model);

/* As flow_hand_file and flow_drop_file. Of two contents for one value the first counts. */
void attachments_hand(struct attachments *attachments, const char *value, struct part_content content);
void attachments_drop(struct attachments *attachments, const char *value);
bool attachments_is_dropped(const struct attachments *attachments, const struct part *part);

/* Adds what the value names, unless it was added before. `type` may be NULL. */
const struct attachment *attachments_take(struct attachments *attachments, const char *value,
                                          const char *type);
/* Likewise for a part; returns its new name. */
const char *attachments_take_part(struct attachments *attachments, struct part *part, const char *type);

/* The name that a part or the file with this real path was given, or NULL. */
const char *attachments_name_of_part(const struct attachments *attachments, const struct part *part);
const char *attachments_name_of_file(const struct attachments *attachments, const char *real_path);

void attachments_free(struct attachments *attachments);

#endif
