/* What all changes to one identifiable share: the versions, memory for new nodes, the names that are taken,
   and the way to tell the user. */
#ifndef JOBS_CONVERT_DRAFT_H
#define JOBS_CONVERT_DRAFT_H

#include "base/escape.h"
#include "base/map.h"
#include "doc/bind.h"
#include "doc/edit.h"

enum change {
    CHANGE_LEFT_OUT,  /* the target version has no place for it */
    CHANGE_CONVERTED, /* it has become the nearest thing that the target version has */
    CHANGE_REPAIRED,
};

enum { LONGEST_NAME = 128 }; /* of an idShort, an extension or a qualifier */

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

/* Drops what was made for the last identifiable. */
void draft_start(struct draft *draft);
void draft_free(struct draft *draft);

void draft_tell(struct draft *draft, enum change change, const struct node *node, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* For messages: "semanticId.keys[0]", or "the Property". */
struct quoted draft_where(const struct node *node);

static inline const struct layout *draft_layout(const struct draft *draft, const struct node *object)
{
    return &schema_for(draft->target)->layouts[object->class];
}

void draft_set_class(struct draft *draft, struct node *object, enum model_class class);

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
