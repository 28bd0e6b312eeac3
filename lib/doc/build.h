/* Makes a tree in the order of its text. Start with {.arena = ...}, and bind the result before it is used. */
#ifndef DOC_BUILD_H
#define DOC_BUILD_H

#include "doc/node.h"

struct builder {
    struct arena *arena;
    size_t count; /* of the nodes made */

    /* The rest is private. */
    struct node *open; /* the innermost container that has not ended */
    struct node *last; /* its last child */
    const char *name;  /* of the next node */
};

/* The field is FIELD_UNKNOWN in an array and for the root. build_end closes each of these two. */
void build_object(struct builder *builder, enum field field);
/* One that JSON has on one line. */
void build_short_object(struct builder *builder, enum field field);
/* It is left out where it gets no item, as the metamodel demands. */
void build_array(struct builder *builder, enum field field);
/* Returns what it has closed. */
struct node *build_end(struct builder *builder) NEVER_NULL;

/* The text is copied. NULL adds nothing. */
void build_text(struct builder *builder, enum field field, const char *text);
void build_bytes(struct builder *builder, enum field field, const char *text, size_t length);
/* For the program's own words, which last. */
void build_word(struct builder *builder, enum field field, const char *word);
void build_boolean(struct builder *builder, enum field field, bool value);
void build_number(struct builder *builder, enum field field, const char *digits);
/* NULL adds nothing. */
void build_copy(struct builder *builder, enum field field, const struct node *original);
/* Stands for the field of the next member, outside the metamodel: build_object(b, build_name(b, "accept")).
 */
enum field build_name(struct builder *builder, const char *name);

/* Builds one object and returns it, or NULL after the last. */
typedef struct node *(*item_maker)(struct builder *builder, void *state);

/* For a list too long to hold. The open array, which is a field of the metamodel, gets its further items only
   while it is written, each in the room of the one before. So it can be written once, the builder must last
   until then, and nothing but the emitters sees these items: they must be valid, and name no file. */
void build_supply(struct builder *builder, item_maker make, void *state);
/* For the emitters. The item is bound where a schema is given. */
const struct node *supply_next(const struct node *array, const struct schema *schema);

#endif
