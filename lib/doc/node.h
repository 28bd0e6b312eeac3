/* The one tree: both readers give it with positions, edit.h changes it, and build.h makes it.
   It always has the shape of AAS JSON, so nothing after the readers knows two formats. */
#ifndef DOC_NODE_H
#define DOC_NODE_H

#include "base/arena.h"
#include "model/schema.h"

#include <string.h>

/* Both count from 1, and columns count characters. Line 0 means that there is no position. */
struct position {
    uint32_t line;
    uint32_t column;
};

enum node_kind { NODE_OBJECT, NODE_ARRAY, NODE_STRING, NODE_NUMBER, NODE_BOOLEAN, NODE_NULL };

enum node_flag {
    NODE_PLAIN = 1 << 0,     /* the text is known to have only characters that XML can carry */
    NODE_GUESSED = 1 << 1,   /* the object names no class that is allowed here, so `class` is the best fit */
    NODE_REPORTED = 1 << 2,  /* the reader has reported it as a flaw */
    NODE_ATTRIBUTE = 1 << 3, /* an XML attribute */
    NODE_CONTENT = 1 << 4,   /* the text of an XML element that also has attributes or children */
    NODE_MISPLACED = 1 << 5, /* an XML element that cannot stand here, and is not read as one that can */
    NODE_ONE_LINE = 1 << 6,  /* an object that JSON has on one line */
    NODE_SUPPLIED = 1 << 6,  /* an array with more items than it holds; see build_supply */
    NODE_RETYPED = 1 << 7,   /* an edit has given the object another class, so the keys to it must follow */
};

struct node {
    struct node *next;
    struct node *parent;
    union {
        const char *text;   /* of every scalar, as written for a number; terminated, but may hold U+0000 */
        struct node *first; /* of an object or an array */
    };
    union {
        const char *name;      /* of a member whose field is unknown; see node_name */
        struct supply *supply; /* with NODE_SUPPLIED */
    };
    const struct field_row *row; /* of a member that its object's class has, and of that member's items */
    uint32_t length;             /* bytes of text, or children */
    uint32_t index;              /* among the items of an array */
    struct position position;    /* of the value in JSON, of the element in XML */
    uint16_t name_width;         /* columns from a JSON key to its value, where they share a line */
    uint8_t field;               /* enum field */
    uint8_t kind;                /* enum node_kind */
    uint8_t class;               /* enum model_class of an object that stands where the metamodel has one */
    uint8_t code;                /* what a name of a class or a type stands for; see enum field_type */
    uint8_t flags;
    uint8_t space; /* enum xml_space */
};

/* Every function here takes NULL, so that calls can be chained. */

static inline bool node_is(const struct node *node, enum node_kind kind)
{
    return node && node->kind == kind;
}

static inline const struct node *node_first(const struct node *node)
{
    return node && node->kind <= NODE_ARRAY ? node->first : NULL;
}

/* The members of an object, or the items of an array. */
#define node_foreach(child, container)                                                                       \
    for (const struct node *(child) = node_first(container); (child); (child) = (child)->next)

static inline const struct node *node_field(const struct node *object, enum field field)
{
    if (node_is(object, NODE_OBJECT))
        for (const struct node *member = object->first; member; member = member->next)
            if (member->field == field)
                return member;
    return NULL;
}

/* The member, if it is an array. */
static inline const struct node *node_list(const struct node *object, enum field field)
{
    const struct node *member = node_field(object, field);

    return node_is(member, NODE_ARRAY) ? member : NULL;
}

/* NULL unless the node is a string. */
static inline const char *node_text(const struct node *node)
{
    return node_is(node, NODE_STRING) ? node->text : NULL;
}

static inline const char *node_field_text(const struct node *object, enum field field)
{
    return node_text(node_field(object, field));
}

static inline bool node_says(const struct node *node, const char *text)
{
    return node_is(node, NODE_STRING) && node->length == strlen(text) &&
           same_bytes(node->text, text, node->length);
}

static inline bool node_is_a(const struct node *node, enum model_class class)
{
    return node && class_is_a((enum model_class)node->class, class);
}

/* The key of a member; "" for an item or a root. */
const char *node_name(const struct node *node);
const struct node *node_member(const struct node *object, const char *name);
/* The nearest object above the node that is of this class. */
const struct node *node_ancestor(const struct node *node, enum model_class class);
/* The id of an identifiable, in any version: `id` or `identification.id`. */
const struct node *node_id(const struct node *identifiable);
/* The node after this one in document order, within `top`. */
const struct node *node_following(const struct node *node, const struct node *top);
/* "an object", "a string" ... */
const char *node_kind_name(const struct node *node);
/* Equal content gives equal hashes, whatever the format and the order of members. Valid within one process.
 */
uint64_t node_hash(const struct node *node);

static inline struct node *node_new(struct arena *arena, enum node_kind kind, struct node *parent,
                                    struct position position)
{
    struct node *node = arena_allocate(arena, sizeof *node);

    *node = (struct node){.parent = parent, .position = position, .kind = (uint8_t)kind};
    return node;
}

#endif
