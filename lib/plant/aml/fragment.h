/* The fragment references by which a shell points into an AutomationML file: AML/<ID>.<attribute>, or
   CAEX@<path of names> where the ID is missing or repeated. */
#ifndef PLANT_AML_FRAGMENT_H
#define PLANT_AML_FRAGMENT_H

#include "plant/caex/caex.h"

/* The element or interface that has the attribute; anything else itself. */
const struct caex *aml_holder(const struct caex *object) NEVER_NULL;
bool aml_has_usable_id(const struct caex *object);
/* Replaces the content of `out`. False where the fragment is too long for a key. */
bool aml_fragment(struct buffer *out, const struct caex *object);

/* The id of the asset that an element names in one of its attributes, or NULL. */
const char *aml_asset_id(const struct caex *element);
/* The dictionary id that a RefSemantic gives, or NULL. Takes any object. */
const char *aml_semantic_id(const struct caex *object);

/* Every object of a file under both forms. A zeroed struct is empty. */
struct aml_index {
    struct scoped_map objects;
    struct buffer scratch;
};

void aml_index_build(struct aml_index *index, const struct caex_file *file);
bool aml_is_fragment(const char *text);
/* Braces around an ID and its case do not count. NULL where there is no such object. */
const struct caex *aml_index_find(struct aml_index *index, const char *fragment);
/* The object that the longest part of the fragment leads to, or NULL. */
const struct caex *aml_index_find_nearest(struct aml_index *index, const char *fragment);
void aml_index_free(struct aml_index *index);

#endif
