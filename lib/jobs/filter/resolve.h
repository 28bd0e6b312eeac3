/* Where references lead. They are followed generously, as the files of real tools need it: whatever type the
   keys claim, and in the older versions also from a shell, from a bare idShort, and in any case. */
#ifndef JOBS_FILTER_RESOLVE_H
#define JOBS_FILTER_RESOLVE_H

#include "jobs/filter/outline.h"

/* A faulty model or a bare idShort gives several. A zeroed struct is empty, and can be used again. */
struct hits {
    struct hit {
        struct entry *entry;
        const struct node *key; /* the one that names it */
        bool is_whole;          /* otherwise the keys after that one lead nowhere */
    } * items;
    size_t count;
    size_t capacity;
};

enum { MOST_EXTRA_STEPS = 20 * 1000 * 1000 };

/* Call it once, when the outline is complete. */
void resolve_prepare(struct outline *outline);
/* Past MOST_EXTRA_STEPS the hits are incomplete, and the caller must give up. */
void resolve(struct outline *outline, const struct node *reference, struct hits *hits);
/* The entry that is the only target, or NULL. */
struct entry *only_target(const struct hits *hits);
/* A chain of the identifiables with the id that the key has. */
const struct link *identifiables_of_key(struct outline *outline, const struct node *key);
/* The values of the keys, with commas between them. */
void reference_add_text(struct buffer *out, const struct node *reference);

#endif
