/* Inside fill/: the elements that any row may have. It is read-only once settled. */
#ifndef JOBS_FILL_PLAN_H
#define JOBS_FILL_PLAN_H

#include "check/template/instance.h"
#include "doc/load.h"
#include "jobs/fill/fill.h"

enum { SLOT_LIMIT = 200 * 1000, DEEPEST_SLOT = 64 };

/* One step down from a slot. */
struct hop {
    const struct template_element *element; /* NULL below what a template leaves open */
    const char *name;                       /* NULL in a list, and where the index tells the instance */
    uint32_t index;
    enum model_class class; /* CLASS_NONE for a new element, until its columns tell */
};

struct concept_use {
    const struct concept_use *next;
    size_t number; /* among the plan's concepts */
};

struct slot {
    struct slot *parent;
    struct slot *first;
    struct slot *last;
    struct slot *next;
    uint32_t
        number; /* among all slots. Its nodes have that as their column, so that findings lead back to it */
    const struct template_element *element;
    const char *name; /* NULL in a list */
    uint32_t index;
    enum model_class class;
    bool is_source;              /* a submodel whose template another takes a drop-in from */
    bool is_checked;             /* against a template */
    bool is_new;                 /* it has a name of the user's own */
    bool is_demanded;            /* it is there whenever its parent is, unless others of its kind are */
    const struct node *original; /* in the model of --like */
    const char *column;          /* the first that fills it, for messages */

    const struct node *prototype; /* without children */
    const struct concept_use *concepts;
};

struct plan {
    const struct fill_options *options;
    struct arena arena;
    struct template_set *templates; /* may be NULL */
    struct template_set *like_shapes;
    struct loaded like;
    const struct node *like_shell;
    version_set versions;

    struct slot root; /* holds the submodels */
    struct slot **slots;
    size_t slot_count;
    size_t slot_capacity;
    struct map children; /* by parent and name */
    bool is_settled;

    const struct node **concepts; /* those of the model of --like come first, and always stay */
    size_t concept_count;
    size_t concept_capacity;
    size_t like_concept_count;
    struct map concept_numbers;
};

/* Free it even after a failure. */
bool plan_load(struct plan *plan, const struct fill_options *options, struct error *error);
void plan_free(struct plan *plan);

/* Finds or adds it. NULL above the limits, and for a new one once the plan is settled. */
struct slot *plan_child(struct plan *plan, struct slot *owner, const struct hop *hop);
/* Adds what the templates demand, and makes the prototypes. */
bool plan_settle(struct plan *plan, struct error *error);

/* How many instances of it an owner must have. Alternatives and placeholders are left to the checker. */
uint32_t plan_least(const struct plan *plan, const struct template_element *element);
void slot_add_path(struct buffer *out, const struct slot *slot);
/* Gives the nodes the position that stands for the slot. */
void slot_mark(const struct slot *slot, struct node *node);

static inline bool holds_elements(enum model_class class)
{
    return class == CLASS_SUBMODEL || class == CLASS_SUBMODEL_ELEMENT_COLLECTION ||
           class == CLASS_SUBMODEL_ELEMENT_LIST || class == CLASS_ENTITY || class == CLASS_OPERATION ||
           class == CLASS_ANNOTATED_RELATIONSHIP_ELEMENT;
}

#endif
