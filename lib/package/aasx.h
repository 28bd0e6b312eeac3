/* The roles that AASX (IDTA-01005) gives to the parts of a package. */
#ifndef PACKAGE_AASX_H
#define PACKAGE_AASX_H

#include "package/package.h"

#define AASX_ORIGIN_NAME "/aasx/aasx-origin"
#define AASX_ORIGIN_TYPE "text/plain"

enum relation {
    RELATION_OTHER,
    RELATION_ORIGIN,
    RELATION_MODEL,       /* aas-spec */
    RELATION_MODEL_SPLIT, /* aas-spec-split, of metamodels 1.0 and 2.0 */
    RELATION_ATTACHMENT,  /* aas-suppl */
    RELATION_THUMBNAIL,
    RELATION_CORE_PROPERTIES,
    RELATION_SIGNATURE_ORIGIN,
    RELATION_SIGNATURE,
    RELATION_CERTIFICATE,
    RELATION_COUNT
};

/* The four types of AASX have "www." in their host name up to metamodel 2.0. Both forms are read. */
enum relation relation_of(const char *type);
const char *relation_type(enum relation relation, bool with_www);

/* "model", "attachment" and so on: the words of aasx-unpack --list. */
const char *part_role_name(enum part_role role);
/* The content type that OPC prescribes for such a part, or NULL. */
const char *aasx_required_type(enum part_role role);
/* The declared type where it is that of an image, otherwise that of the extension. */
const char *aasx_thumbnail_type(const struct part *part);
/* Whether an origin part may hold this: nothing, or "Intentionally empty". */
bool aasx_is_origin_text(const char *text, size_t length);

struct aasx {
    struct package *package;
    struct part *origin; /* these three are the first of their kind, or NULL */
    struct part *thumbnail;
    struct part *core_properties;
    struct part **models; /* each once: those of aas-spec in their order, then the split ones */
    size_t model_count;
    size_t signature_count;
};

/* Follows the relationships from the root, and sets the role of each part that they reach.
   The result owns the package. NULL gives NULL, so that this can wrap package_open. */
struct aasx *aasx_survey(struct package *package);
void aasx_close(struct aasx *aasx);

/* Where there is no model part, fails with the reason. */
bool aasx_require_model(const struct aasx *aasx, struct error *error);
/* Like part_open, but one that is encrypted is an error. */
struct input *aasx_open_model(struct part *part, struct error *error);

/* Whether a File's value is wrong unless it names a part. Other file: URLs may mean a file elsewhere. */
bool aasx_value_needs_part(const char *value);

#endif
