/* The checks across identifiables: repeated ids, and where model references lead. Only ids are kept, with a
   hash for the path of each element, and the references whose target has not come yet. A zeroed struct is
   empty. */
#ifndef CHECK_CROSS_IDENTITY_H
#define CHECK_CROSS_IDENTITY_H

#include "base/map.h"
#include "check/cross/path_index.h"
#include "check/findings.h"

/* What it means when a reference leads nowhere. */
enum reach {
    REACH_FILE,    /* something is lacking */
    REACH_EXAMPLE, /* in a template: nothing, unless the identifiable is there and lacks the element */
    REACH_OUTSIDE, /* nothing, since it names a dictionary entry, a type or a party */
    REACH_COUNT
};

struct identities {
    bool portable; /* no two classes may share an id, in any document */
    struct arena arena;
    struct map by_id; /* to the newest struct identity */
    struct path_index paths;
    unsigned document; /* ids may repeat in different files and parts */

    const struct node **noted; /* the model references of the item at hand */
    size_t noted_count;
    size_t noted_capacity;

    struct map open_by_keys[REACH_COUNT]; /* targets that have not come yet */
    struct target *first_open;
    struct target *last_open;
    struct buffer keys; /* of the reference at hand */
};

void identities_note_reference(struct identities *identities, const struct node *reference);
/* Enters an item that has been checked, and follows the references that were noted in it. */
void identities_add(struct identities *identities, struct findings *findings, const struct node *item);
void identities_report_open_references(struct identities *identities, struct findings *findings);
void identities_free(struct identities *identities);

#endif
