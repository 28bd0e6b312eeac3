/* Changes a tree in place. New nodes come from the caller's arena, and texts must live as long as the tree.
   A change leaves positions alone, so that it can be told with its line. */
#ifndef DOC_EDIT_H
#define DOC_EDIT_H

#include "doc/node.h"

/* These two take NULL, like node_first and node_field. */
static inline struct node *edit_first(struct node *container)
{
    return container && container->kind <= NODE_ARRAY ? container->first : NULL;
}

struct node *edit_field(struct node *object, enum field field);

#define edit_foreach(child, container)                                                                       \
    for (struct node * (child) = edit_first(container); (child); (child) = (child)->next)

/* Adds an empty node at the end. For an item the field is FIELD_UNKNOWN. */
struct node *edit_add(struct arena *arena, struct node *container, enum field field,
                      enum node_kind kind) NEVER_NULL;
void edit_append(struct node *container, struct node *child, enum field field);
/* Takes NULL. The node keeps its parent, and the others keep their indexes, so all paths stay as they were.
 */
void edit_remove(struct node *child);
/* Likewise for the children of which `keep` says no, in linear time. */
void edit_filter(struct node *container, bool (*keep)(void *context, struct node *child), void *context);

void edit_set_text(struct node *node, const char *text);
/* Adds the member, or replaces its value. */
struct node *edit_set(struct arena *arena, struct node *object, enum field field,
                      const char *text) NEVER_NULL;
/* The node becomes a container, and its value the one child, which is returned. */
struct node *edit_wrap(struct arena *arena, struct node *node, enum node_kind kind,
                       enum field field) NEVER_NULL;
/* The node takes the value of another. */
void edit_replace(struct node *node, const struct node *value);

/* Counts the children anew, after some were removed. */
void edit_renumber(struct node *root);
/* Does that, and gives classes, rows and codes anew. `place` is the class that the root stands for. */
void edit_bind(const struct schema *schema, struct node *root, enum model_class place);

/* NULL, null, "", or a container that holds nothing else. */
bool node_is_void(const struct node *node);
/* A copy with texts of its own, for what must outlast the reading. It has no parent. */
struct node *node_copy(struct arena *arena, const struct node *original) NEVER_NULL;

#endif
