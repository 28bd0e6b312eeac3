/* What bundle.c and extras.c share. */
#ifndef FLOW_BUNDLE_PARTS_H
#define FLOW_BUNDLE_PARTS_H

#include "flow/bundle/attachments.h"
#include "flow/bundle/bundle.h"

struct bundle {
    struct destination base;
    struct package_writer *package;
    const char *origin_name;
    const char *model_name;
    struct attachments attachments;
    char *place; /* where files are looked up, for messages */
    const struct aasx **used;
    size_t used_count;
    size_t used_capacity;
    struct string_list folders;  /* that were looked at for a package */
    struct aasx *extracted;      /* the first of them that is a package */
    const char *shell_thumbnail; /* the name of its part */
};

static inline const struct aasx *donated(const struct bundle *bundle)
{
    return bundle->attachments.donor ? bundle->attachments.donor->source.aasx : NULL;
}

static inline const char *claim_name_of(struct bundle *bundle, const struct part *old, const char *otherwise)
{
    return claim_portable_name(package_writer_names(bundle->package), old ? old->name : otherwise);
}

/* Takes or names the files of the used packages that the model does not name, and the signatures. */
void bundle_settle_unnamed_files(struct bundle *bundle);
/* The thumbnail, the core properties, and the rest of a donor. */
bool bundle_add_extras(struct bundle *bundle, enum version version, struct error *error);

#endif
