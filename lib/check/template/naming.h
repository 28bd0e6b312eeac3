/* The forms in which semantic ids and idShorts are compared. */
#ifndef CHECK_TEMPLATE_NAMING_H
#define CHECK_TEMPLATE_NAMING_H

#include "base/buffer.h"
#include "doc/node.h"

/* Appends one key's value, less what published templates and their instances get wrong or vary: white space,
   a final slash, and the "*01" or "~0" with which ECLASS numbers repeated blocks. The URL and the other
   spellings of an ECLASS id become "0173-1#02-AAC895#008". */
void semantic_id_add(struct buffer *out, const char *value);

/* These replace the buffer's content and return it. */

/* The values of the keys, each in that form. "" where there is no reference. */
const char *semantic_id_of(struct buffer *out, const struct node *reference);
/* Less the "#002" of an IRDI, the scheme and "/1/0" of an IRI, and the ":1.0.0" of a SAMM URN. */
const char *semantic_id_without_version(struct buffer *out, const char *id);

/* Whether two ids that differ only in their versions have one major version. IRDIs have no other. */
bool semantic_ids_share_major_version(const char *one, const char *other);
/* The reference that says what an element is: its own, or else the semanticIdListElement of its list. */
const struct node *semantic_reference_of(const struct node *element);

/* Less a final "{00}" or "__00__". */
size_t name_length_without_placeholder(const char *name);
/* Whether an idShort ends in "{00}" or "__00__". */
bool name_is_numbered(const char *name);
/* The length before that, and before a final number: "Marking__00__", "Marking01" and "Marking_1" all give
 * "Marking". */
size_t name_stem_length(const char *name);

#endif
