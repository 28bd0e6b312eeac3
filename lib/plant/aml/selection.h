/* Which attributes and elements of an AutomationML project are published. */
#ifndef PLANT_AML_SELECTION_H
#define PLANT_AML_SELECTION_H

#include "base/list.h"
#include "doc/node.h"
#include "plant/aml/data_variables.h"

/* Patterns, as in wildcards.h. Each list that is given must match; within a list any pattern will do. */
struct aml_choice {
    struct string_list paths;
    struct string_list roles;
    struct string_list attributes;
    struct string_list facets;
    const char *entry; /* the path or ID of the one element to start at, or NULL */

    bool aas_owns_all;
    struct string_list aas_owned; /* attributes */
};

struct publication {
    const struct caex *object;
    bool aas_owns;
    const struct data_link *live; /* the node that has the value, or NULL */
    const struct place *existing; /* what stands for it in another submodel, or NULL */
    const struct node *kept;      /* the Property of an earlier import whose value stays, or NULL */
};

struct publications {
    struct publication *items;
    size_t count;
    size_t capacity;
};

struct selection {
    struct publications attributes;
    struct publications elements;
    const struct caex *first; /* the first element to start from; NULL where the file has none */
    const struct caex *entry; /* the one that the whole stands for, or NULL */
    struct data_links links;
};

/* Start with a zeroed selection, and free it even after a failure. */
bool aml_select(const struct caex_file *file, const struct aml_choice *choice, note_function note,
                struct selection *selection, struct error *error);
void selection_free(struct selection *selection);

#endif
