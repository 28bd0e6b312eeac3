/* Makes the parts of an instance from a set that template_set_load_whole has loaded.

   They have names, semantic ids and types, and no values, children, qualifiers, placeholders or faults. Nor
   do they have the template's descriptions, which speak to the author of an instance. What is returned is
   bound under 3.x, and has no parent. */
#ifndef CHECK_TEMPLATE_INSTANCE_H
#define CHECK_TEMPLATE_INSTANCE_H

#include "check/template/store.h"

struct instance_wish {
    const char *name;       /* NULL for the child of a list */
    enum model_class class; /* only for a placeholder, or where the template names an abstract class */
};

/* A Property or a Range without a type gets xs:string. A File or a Blob has the template's content type, or a
   general one. An Entity is co-managed. `element` may be NULL, for a place that takes anything. */
struct node *instance_of_element(struct arena *arena, const struct template_element *element,
                                 struct instance_wish wish) NEVER_NULL;
/* Its id is the template's until the caller sets one. */
struct node *instance_of_submodel(struct arena *arena, const struct template *template) NEVER_NULL;

/* The idShort of the instance with this index: "Marking00" and "Marking01" for Marking__00__, and "Phone" and
   "Phone01" for Phone. */
const char *instance_name(struct arena *arena, const struct template_element *element,
                          uint32_t index) NEVER_NULL;
/* Whether a name of the user's own may stand below it. Takes NULL. */
bool instance_admits_any(const struct template_element *owner);
/* The placeholder below the owner that suits this class best, or NULL. */
const struct template_element *instance_placeholder(const struct template_element *owner,
                                                    enum model_class class);
/* What the child of this list at this index stands for, or NULL where the template does not say. */
const struct template_element *instance_item(const struct template_element *list, uint32_t index);

/* Appends the child where the owner holds such elements, and makes a list say what its children are.
   `element` is the child's, and may be NULL. `last` is the child that was adopted before, or NULL. Bind the
   owner afterwards. */
void instance_adopt(struct arena *arena, struct node *owner, struct node *child,
                    const struct template_element *element, struct node *last);

/* The concept description with this id, free of faults; or NULL. */
static inline const struct node *instance_concept(const struct template_set *set, const char *id)
{
    return map_get(&set->concepts, id, strlen(id));
}

#endif
