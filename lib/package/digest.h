/* The digests that a signature's manifest holds (ECMA-376 part 2, "Digital signatures"), through OpenSSL. */
#ifndef PACKAGE_DIGEST_H
#define PACKAGE_DIGEST_H

#include "base/progress.h"
#include "package/package.h"

#define RELATIONSHIP_TRANSFORM "http://schemas.openxmlformats.org/package/2006/RelationshipTransform"
/* In the URI of a reference, this follows the name of the part. */
#define TYPE_QUERY "?ContentType="

struct digest {
    char base64[92];
};

/* Whether the URI names SHA-1, SHA-256, SHA-384 or SHA-512. */
bool digest_method_is_known(const char *method);
bool digest_bytes(const void *bytes, size_t length, const char *method, struct digest *digest,
                  struct error *error);
/* `progress` may be NULL. */
bool digest_part(struct part *part, const char *method, struct digest *digest, struct progress *progress,
                 struct error *error);

/* What a relationship transform selects: those whose id or type is a key. Zeroed, it selects nothing. */
struct link_selection {
    struct map ids;
    struct map types;
};

bool link_selection_has(const struct link_selection *selection, const struct relationship *relationship);
void link_selection_free(struct link_selection *selection);

/* Of the relationship transform and the canonical XML after it. */
bool digest_selection(const struct relationships *list, const struct link_selection *selection,
                      const char *method, struct digest *digest, struct error *error);

#endif
