/* Inside flow/: the package that a model was taken out of, and that gets a new model in its place. */
#ifndef FLOW_BUNDLE_DONOR_H
#define FLOW_BUNDLE_DONOR_H

#include "doc/source.h"
#include "flow/notices.h"

struct donor {
    struct source source; /* its aasx is NULL where there is no donor */
    enum format format;   /* these two are of its first model part */
    version_set versions;

    /* What the old model names. It is read only when somebody asks. */
    bool is_surveyed;
    const char **declared_types; /* by part; NULL for one that it does not name */
    struct map missing;          /* the values that name no part */
    struct arena arena;
};

/* A path that is NULL or no package gives no donor, and is no failure. */
bool donor_open(struct donor *donor, const char *path, const struct package_limits *limits,
                struct error *error);
void donor_close(struct donor *donor);

/* Whether the old model had this value, and no part for it. */
bool donor_lacked(struct donor *donor, const char *value);
/* The content type that the old model gave the part: "" for none, and NULL where it did not name it. */
const char *donor_declared_type(struct donor *donor, const struct part *part);

/* The package that `folder` was extracted from, for its thumbnail and core properties; or NULL.
   Warns where they are out of reach, as in a subfolder of that package. */
struct aasx *donor_of_folder(const char *folder, const char *output, struct notices *notices);

#endif
