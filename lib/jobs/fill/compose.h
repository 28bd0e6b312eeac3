/* Inside fill/: the environment of one row. */
#ifndef JOBS_FILL_COMPOSE_H
#define JOBS_FILL_COMPOSE_H

#include "jobs/fill/row.h"

/* What one row makes of a slot. */
struct filling {
    struct node *node;         /* NULL where it is left out */
    const struct entry *entry; /* the first with a value */
    const struct entry *class_entry;
    bool is_wanted; /* it has a value, or something below it has */
    bool is_faulty; /* the row has a complaint about it */
    bool has_content_type;
    bool has_value_type;
    bool has_entity_type;
};

/* Set the first five. All that it makes lives in the arena. */
struct composition {
    const struct plan *plan;
    const struct cell_style *style;
    struct row *row;
    struct arena *arena;
    struct arena *complaints; /* for those of the row, which outlast the rest */

    struct filling *fillings; /* by the number of the slot */
    bool *uses_concept;
    struct node *shell;
};

/* Values that do not fit become complaints, and are left out. */
void compose(struct composition *composition, const char *asset_id);

/* The slot that a position in the composition stands for, or NULL. */
const struct slot *composition_slot(const struct composition *composition, struct position position);
/* A complaint about the slot, which may be NULL, under the name of its column. */
struct complaint *composition_complain(struct composition *composition, const struct slot *slot,
                                       const char *text) NEVER_NULL;

#endif
