/* A copy of one identifiable that may be changed. It keeps the positions of the original, so that each change
   and each remaining fault can be told with its line. Texts are shared with the original. */
#ifndef JOBS_CONVERT_DRAFT_H
#define JOBS_CONVERT_DRAFT_H

#include "base/escape.h"
#include "base/map.h"
#include "doc/bind.h"

enum change {
    CHANGE_LEFT_OUT,  /* the target version has no place for it */
    CHANGE_CONVERTED, /* it has become the nearest thing that the target version has */
    CHANGE_REPAIRED,
};

enum { LONGEST_NAME = 128 }; /* of an idShort, an extension or a qualifier */

/* A node flag: the object has been given another class, so the keys that lead to it must follow. */
enum { NODE_RETYPED = 1 << 7 };

/* Set the first members, and leave the others zero. */
struct draft {
    enum version source; /* the oldest that the input can be */
    enum version target;
    const char *language; /* of the texts that name none, or NULL */
    void *context;
    void (*tell)(void *context, enum change change, const struct node *node,
                 const char *message); /* or NULL */

    struct arena arena;
    struct map names; /* that draft_claim_name has given out */
};

/* Drops the last copy. The new one has the original's parent. */
struct node *draft_start(struct draft *draft, const struct node *original) NEVER_NULL;
/* Gives classes, rows, codes and indexes anew after changes. `place` is the class that the root stands for.
 */
void draft_bind(const struct draft *draft, struct node *root, enum model_class place);
void draft_free(struct draft *draft);

void draft_tell(struct draft *draft, enum change change, const struct node *node, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* For messages: "semanticId.keys[0]", or "the Property". */
struct quoted draft_where(const struct node *node);

static inline const struct layout *draft_layout(const struct draft *draft, const struct node *object)
{
    return &schema_for(draft->target)->layouts[object->class];
}

/* These two take NULL, like node_field and node_first. */
static inline struct node *draft_first(struct node *container)
{
    return container && container->kind <= NODE_ARRAY ? container->first : NULL;
}

struct node *draft_field(struct node *object, enum field field);

#define draft_foreach(child, container)                                                                      \
    for (struct node * (child) = draft_first(container); (child); (child) = (child)->next)

/* Adds an empty node at the end. For an item the field is FIELD_UNKNOWN. */
struct node *draft_add(struct draft *draft, struct node *container, enum field field,
                       enum node_kind kind) NEVER_NULL;
void draft_append(struct node *container, struct node *child, enum field field);
/* Takes NULL. The node keeps its parent, and so its path. */
void draft_remove(struct node *child);
/* Removes the children for which `keep` says no, in linear time. */
void draft_filter(struct node *container, bool (*keep)(void *context, struct node *child), void *context);

/* A text must live as long as the copy. */
void draft_set_text(struct node *node, const char *text);
/* Adds the member, or replaces its value. */
struct node *draft_set(struct draft *draft, struct node *object, enum field field,
                       const char *text) NEVER_NULL;
void draft_set_class(struct draft *draft, struct node *object, enum model_class class);
/* The node becomes a container, and its value the one child, which is returned. */
struct node *draft_wrap(struct draft *draft, struct node *node, enum node_kind kind,
                        enum field field) NEVER_NULL;
/* The node takes the value of another. */
void draft_replace(struct node *node, const struct node *value);

/* Takes the name, and returns whether it was free. A scope is the address of a node or of a pointer in it. */
bool draft_claim_name(struct draft *draft, const void *scope, const char *name);
/* Takes the first that is free of "name", "name_2", "name_3" ..., cut to `longest` characters. */
const char *draft_unique_name(struct draft *draft, const void *scope, const char *name,
                              size_t longest) NEVER_NULL;
/* The first characters of a text. */
const char *draft_cut(struct draft *draft, const char *text, size_t characters) NEVER_NULL;

/* NULL, null, "", or a container that holds nothing else. */
bool node_is_void(const struct node *node);

#endif
