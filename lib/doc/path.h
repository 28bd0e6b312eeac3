/* Where a node stands, in the notation of all tools. path_search.h finds the node again.
     Nameplate.Markings[0].MarkingName   idShorts from the identifiable down; a list's children by index
     Data.Mass#qualifiers[0].value       a field of a referable
     Nameplate.ManufacturerName@de       one language of a text */
#ifndef DOC_PATH_H
#define DOC_PATH_H

#include "base/buffer.h"
#include "doc/node.h"

/* The whole path of any node, as aas-show --flat prints it, and so safe for a terminal. An identifiable
   without an idShort goes by its id. */
void path_add(struct buffer *path, const struct node *node);

/* For those who walk down a tree. These add one step, and return the length before, to go back to. */
size_t path_enter_referable(struct buffer *path, const struct node *referable);
/* A member or an item within a referable. */
size_t path_enter_field(struct buffer *path, const struct node *node);
/* ".name" as it is, without the dot at the start of a path; or "[index]" where the name is NULL. */
size_t path_enter(struct buffer *path, const char *name, size_t index);

struct path_step {
    enum { STEP_NAME, STEP_INDEX, STEP_FIELD, STEP_LANGUAGE } kind; /* "A" or ".A", "[0]", "#min", "@de" */
    const char *name;                                               /* not terminated */
    size_t length;
    uint32_t index;
};

/* Takes the next step off a path, to build what it names. False at its end, and where the rest is no step. */
bool path_take_step(const char **path, struct path_step *step);

/* For messages, in which very long names are cut. */

/* The idShort path of the nearest referable. Nothing is added for a node outside every referable. */
void path_add_id_shorts(struct buffer *out, const struct node *node);
/* The JSON pointer from the root: "/submodels/0/submodelElements/3/value". */
void path_add_pointer(struct buffer *out, const struct node *node);
/* The fields from the nearest referable down: "semanticId.keys[0].type". */
void path_add_fields(struct buffer *out, const struct node *node);

#endif
