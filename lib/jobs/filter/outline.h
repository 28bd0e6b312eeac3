/* The referables of a model without their content: enough to decide what stays, while only one identifiable
   at a time is in memory. A zeroed struct is empty. */
#ifndef JOBS_FILTER_OUTLINE_H
#define JOBS_FILTER_OUTLINE_H

#include "base/buffer.h"
#include "base/map.h"
#include "doc/node.h"

enum mark {
    /* What the command line and the model's rules say. These hold for all below the entry too. */
    MARK_KEEP = 1 << 0,
    MARK_DROP = 1 << 1,
    MARK_IN_VIEW = 1 << 2,
    MARK_ALLOW = 1 << 3,
    MARK_DENY = 1 << 4,
    MARK_DOUBT = 1 << 5, /* a rule that cannot be evaluated; only the entry's own MARK_ALLOW outweighs it */
    /* What the entry is. */
    MARK_NEEDS_CHILD = 1 << 6, /* it is not valid without one */
    MARK_THUMBNAIL = 1 << 7,   /* it names the file that is also the package's thumbnail */
    /* What becomes of it. */
    MARK_WANTED = 1 << 8, /* for itself; otherwise it stays only as the frame of something that is */
    MARK_REMOVED = 1 << 9,
    MARK_USED = 1 << 10,      /* a concept description, by what stays */
    MARK_ONCE_USED = 1 << 11, /* by anything in the input */
    MARK_INDEXED = 1 << 12,   /* its children are in by_parent */
};

enum link_kind {
    LINK_SUBMODEL,     /* from a shell */
    LINK_FRAME,        /* to what stays as long as this entry does: its shell, or its asset */
    LINK_DEPENDANT,    /* to an element that cannot be without its reference to this entry */
    LINK_CONCEPT,      /* to a concept description */
    LINK_SIDE_CONCEPT, /* likewise, from a field that is_side_field */
};

struct link {
    struct link *next;
    struct entry *to;
    enum link_kind kind;
};

struct entry {
    struct entry *next; /* in the order of the file, so the first child where there is one */
    struct entry *last; /* of all below it, or itself */
    struct entry *parent;
    const char *name;  /* idShort, or "" */
    const char *value; /* the id of an identifiable; for --role also a property's value. Otherwise "" */
    struct link *links;
    uint32_t position;     /* among its parent's entries */
    uint32_t new_position; /* among those that stay */
    uint32_t support;      /* children and others for which it is the frame, as long as they stay */
    uint16_t marks;
    uint8_t class;
};

struct outline {
    struct entry *first;
    struct entry *last;
    struct arena arena;
    version_set versions;
    struct map by_id;     /* these lead to chains of struct link */
    struct map by_parent; /* filled as references need it, as is the next */
    struct map by_name;
    struct buffer key;
    uint64_t extra_steps; /* taken to follow references with several targets */
};

/* False for a member or an item that the metamodel has no place for. It could hold anything, so it never
   passes a filter. */
bool is_described(const struct node *node);
/* Whether a described node outside `security` has an entry. All walks must agree on this. */
bool has_entry(const struct node *node);
/* A field that describes its referable, which is valid without it. */
bool is_side_field(const struct node *member);

struct entry *outline_add(struct outline *outline, struct entry *parent, const struct node *node);
/* Returns the entry at the cursor and moves on; or NULL where that is not the node's, since the file has
   changed. */
struct entry *outline_take(struct entry **cursor, const struct node *node);
void outline_link(struct outline *outline, struct entry *from, enum link_kind kind, struct entry *to);
void outline_free(struct outline *outline);

#define entry_foreach_child(child, owner)                                                                    \
    for (struct entry * (child) = (owner)->next; (child) && (child)->parent == (owner);                      \
         (child) = (child)->last->next)

/* With `by_name`, a child of a list goes by its idShort where it has one. */
void entry_add_step(struct buffer *path, const struct entry *entry, bool by_name);
void entry_add_path(struct buffer *path, const struct entry *entry);

static inline bool entry_is_a(const struct entry *entry, enum model_class class)
{
    return entry && class_is_a((enum model_class)entry->class, class);
}

#endif
