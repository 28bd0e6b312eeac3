/* What all changes to one identifiable share: the versions, memory for new nodes, the names that are taken,
   and the way to tell the user. */
#ifndef JOBS_CONVERT_EDITOR_H
#define JOBS_CONVERT_EDITOR_H

#include "base/escape.h"
#include "base/hash_map.h"
#include "doc/bind.h"
#include "doc/edit.h"

enum change {
    CHANGE_LEFT_OUT,  /* the target version has no place for it */
    CHANGE_CONVERTED, /* it has become the nearest thing that the target version has */
    CHANGE_REPAIRED,
};

enum { LONGEST_NAME = 128 }; /* of an idShort, an extension or a qualifier */

/* Set the first members, and leave the others zero. */
struct editor {
    enum version source; /* the oldest that the input can be */
    enum version target;
    const char *language; /* of the texts that name none, or NULL */
    void *context;
    void (*tell)(void *context, enum change change, const struct node *node,
                 const char *message); /* or NULL */

    struct arena arena;
    struct hash_map names; /* that editor_claim_name has given out */
};

/* Drops what was made for the last identifiable. */
void editor_start(struct editor *editor);
void editor_free(struct editor *editor);

void editor_tell(struct editor *editor, enum change change, const struct node *node, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* For messages: "semanticId.keys[0]", or "the Property". */
struct quoted editor_where(const struct node *node);

static inline const struct layout *editor_layout(const struct editor *editor, const struct node *object)
{
    return &schema_for(editor->target)->layouts[object->class];
}

void editor_set_class(struct editor *editor, struct node *object, enum model_class class);

/* Takes the name, and returns whether it was free. A scope is the address of a node or of a pointer in it. */
bool editor_claim_name(struct editor *editor, const void *scope, const char *name);
/* Takes the first that is free of "name", "name_2", "name_3" ..., cut to `longest` characters. */
const char *editor_unique_name(struct editor *editor, const void *scope, const char *name,
                               size_t longest) NEVER_NULL;
/* The first characters of a text. */
const char *editor_cut(struct editor *editor, const char *text, size_t characters) NEVER_NULL;

#endif
