/* Inside flow/: copies every part of a package to a writer, in a container that is made conformant. */
#ifndef FLOW_REPACK_CONTAINER_H
#define FLOW_REPACK_CONTAINER_H

#include "base/list.h"
#include "flow/common_parts.h"
#include "flow/options.h"

/* What becomes of one part. */
struct copy {
    const char *name;               /* NULL for the parts that the writer makes anew */
    const char *type;               /* what the model declares for it, or NULL */
    struct part_content content;    /* the part itself, unless it is replaced */
    struct string_list attachments; /* of a model part: the new names of the files that it names */
    bool is_named;                  /* by the model */
};

struct container {
    const struct aasx *aasx;
    const struct flow_options *options;
    struct notices *notices;
    struct package_writer *writer;
    struct copy *copies;
    enum version version;
    const char *origin_name;
    struct part *core_properties; /* the old part, if it is usable */
};

/* Gives each part a legal name of its own. */
void container_start(struct container *container, const struct aasx *aasx, const struct flow_options *options,
                     struct notices *notices);

static inline struct copy *container_copy(const struct container *container, const struct part *part)
{
    return &container->copies[part - container->aasx->package->parts];
}

/* A model part gets new content, and where its format changes a new extension. */
void container_replace_model(struct container *container, const struct part *model,
                             struct part_content content, enum format format, bool format_changes);

/* Adds the parts and their relationships to the writer. */
bool container_finish(struct container *container, enum version version, struct error *error);
void container_free(struct container *container);

/* For container_finish. */
void container_relate(struct container *container, const char *thumbnail, const char *core_properties);

#endif
