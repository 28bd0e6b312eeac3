/* What a push is to bring, and what has become of it. The content itself is in the stash. */
#ifndef JOBS_SERVER_CARGO_H
#define JOBS_SERVER_CARGO_H

#include "base/map.h"
#include "jobs/server/repository.h"

enum standing {
    STANDING_ABSENT,
    STANDING_SAME,
    STANDING_DIFFERENT,
    STANDING_CREATED,
    STANDING_REPLACED,
    STANDING_LEFT_OUT, /* the server cannot take it, or has refused it */
    STANDING_COUNT
};

/* An attachment or a thumbnail. */
struct enclosure {
    struct enclosure *next; /* of its parcel */
    struct parcel *parcel;
    const char *place;
    const char *name;  /* its fileName */
    const char *value; /* in a package */
    const char *type;
    bool declares_type;
    struct extent content;
    struct extent element; /* the File, without a value */

    enum standing standing;
    const char *servers_value; /* NULL where it has none */
    struct extent former;      /* the content on the server, once that has had to make way */
    bool has_made_way;
};

struct referral {
    struct referral *next;
    const char *id;
};

/* An identifiable. A File that has an enclosure goes without its value, which the server sets with the
   upload. So the server itself shows which attachments an interrupted run still owes, and a value never leads
   to another model's file of the same name. */
struct parcel {
    struct address address;
    const char *input;
    size_t document; /* its number among those of all inputs */
    struct extent json;
    uint64_t digest; /* of the content, apart from where its enclosures are kept */
    struct enclosure *enclosures;
    struct referral *referrals; /* the ids of shells, submodels and concept descriptions that it names */

    enum standing standing;
    bool is_in_doubt;          /* it is to be read back */
    struct enclosure *at_hand; /* during the uploads */

    /* For order.c. */
    size_t number;
    size_t depth;
    unsigned round;
};

/* A zeroed struct is empty. */
struct cargo {
    struct parcel **parcels;
    size_t count;
    size_t capacity;
    struct map by_id[KIND_COUNT];
    struct arena arena;
};

/* A run of parcels. */
struct parcels {
    struct parcel *const *items;
    size_t count;
};

static inline struct parcel *cargo_find(const struct cargo *cargo, enum kind kind, const char *id)
{
    return map_get(&cargo->by_id[kind], id, strlen(id));
}

void cargo_free(struct cargo *cargo);

/* Calls `visit` for each File and thumbnail of a tree that has an enclosure in the parcel. */
void parcel_visit_holders(struct parcel *parcel, struct node *tree, struct arena *trees,
                          void (*visit)(void *context, struct enclosure *enclosure, struct node *holder),
                          void *context);
/* The member of such a holder that names the file. */
static inline enum field path_field_of(const struct parcel *parcel)
{
    return parcel->address.kind == KIND_SHELL ? FIELD_PATH : FIELD_VALUE;
}

/* Takes out of a tree what the server may choose for the enclosures, and returns the digest of the rest.
   Unless `values` is NULL, it keeps each servers_value. */
uint64_t parcel_digest_of(struct parcel *parcel, struct node *tree, struct arena *trees,
                          struct arena *values);

#endif
