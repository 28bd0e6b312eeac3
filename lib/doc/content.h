/* What a bound tree says, apart from how it is written: two trees have the same content where their digests
   are equal. The format and the 3.x version do not count. Values count by their type (1.50 and 1.5, Z and
   +00:00), an absent field equals its default and an empty list, and order counts only where the model says
   so. Digests are keyed like hash.h, and so are valid within one process. */
#ifndef DOC_CONTENT_H
#define DOC_CONTENT_H

#include "doc/node.h"

/* A zeroed struct counts everything, and takes a File's value as text. */
struct content_rules {
    bool values_only; /* the elements of submodels with their values, and default thumbnails */
    void *context;
    /* If set, is asked about each string of TYPE_PATH. It returns a digest of what the path stands for, or 0
       where its text shall count. */
    uint64_t (*file)(void *context, const struct node *path);
};

/* Of any node; 0 for NULL, and for one that says no more than its absence would. */
uint64_t content_digest(const struct node *node, const struct content_rules *rules);

/* For those who look for the differences. */

/* Whether the rules let this member of an object count. The class stands for modelType, which does not. */
bool content_counts(const struct node *member, const struct content_rules *rules);
/* Equal for the members of two objects that are the same field. */
uint64_t content_field_key(const struct node *member);
bool content_is_ordered(const struct node *array);
/* What an absent field of this object stands for, or NULL. */
const char *content_default(const struct node *object, enum field field);
/* The type by which a scalar is compared. */
enum xsd_type content_type_of(const struct node *scalar);

#endif
