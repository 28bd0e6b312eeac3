/* Makes a tree in the order of its text. Start with {.arena = ...}, and bind the result before it is used. */
#ifndef DOC_BUILD_H
#define DOC_BUILD_H

#include "doc/node.h"

struct builder {
    struct arena *arena;

    /* The rest is private. */
    struct node *open; /* the innermost container that has not ended */
    struct node *last; /* its last child */
};

/* The field is FIELD_UNKNOWN in an array and for the root. build_end closes each of these two. */
void build_object(struct builder *builder, enum field field);
/* It is left out where it gets no item, as the metamodel demands. */
void build_array(struct builder *builder, enum field field);
/* Returns what it has closed. */
struct node *build_end(struct builder *builder) NEVER_NULL;

/* The text is copied. NULL adds nothing. */
void build_text(struct builder *builder, enum field field, const char *text);
/* For the program's own words, which last, and need no escaping. */
void build_word(struct builder *builder, enum field field, const char *word);
void build_boolean(struct builder *builder, enum field field, bool value);
/* NULL adds nothing. */
void build_copy(struct builder *builder, enum field field, const struct node *original);

#endif
