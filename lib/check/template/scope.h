/* Builds the scopes of a template set. */
#ifndef CHECK_TEMPLATE_SCOPE_H
#define CHECK_TEMPLATE_SCOPE_H

#include "check/template/store.h"

struct scope *scope_new(struct template_set *set) NEVER_NULL;
/* Appends a copy of the element. */
struct template_element *scope_add(struct template_set *set, struct scope *scope,
                                   struct template_element element) NEVER_NULL;
/* Appends a placeholder for any number of elements, unless there is one. */
void scope_admit_anything(struct template_set *set, struct scope *scope);
/* Makes the lookup tables of all scopes, once their elements are final. */
void scopes_index(struct template_set *set);

/* An element without a name, an id or content, of which there may be any number. */
struct template_element blank_element(enum model_class class);
/* The id is as a template would spell it. */
void element_set_id(struct template_set *set, struct template_element *element, const char *id);

#endif
