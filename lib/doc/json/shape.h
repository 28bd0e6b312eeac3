/* JSON names neither its root's class nor its version. Its shape shows both. */
#ifndef DOC_JSON_SHAPE_H
#define DOC_JSON_SHAPE_H

#include "base/buffer.h"
#include "doc/node.h"

static inline bool names_environment_list(enum field field)
{
    return field == FIELD_SUBMODELS || field == FIELD_CONCEPT_DESCRIPTIONS ||
           field == FIELD_ASSET_ADMINISTRATION_SHELLS || field == FIELD_ASSETS;
}

/* May be abstract. CLASS_NONE for some other kind of JSON. */
enum model_class json_root_class(const struct node *root);
/* What that other kind is, and what to do. */
void json_describe_stranger(struct buffer *out, const struct node *root);
/* One older version, or V3_X; `assumed` where nothing shows. */
version_set json_versions(const struct node *root, version_set assumed);
/* Whether it is some other kind of JSON altogether, and not AAS content in a form that we do not read. */
bool json_is_foreign(const struct node *root);

#endif
