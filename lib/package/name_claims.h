/* Hands out part names of which no two count as one. A zeroed struct has none taken. */
#ifndef PACKAGE_NAME_CLAIMS_H
#define PACKAGE_NAME_CLAIMS_H

#include "base/arena.h"
#include "base/map.h"

struct name_claims {
    struct map by_key;
    struct arena strings; /* among them the names that were handed out */
};

/* Marks a name as taken, free or not. */
void name_claims_record(struct name_claims *names, const char *name);
void name_claims_free(struct name_claims *names);

/* Takes a name that is portable and free: `wanted` if possible, otherwise one like it. */
const char *claim_portable_name(struct name_claims *names, const char *wanted) NEVER_NULL;
/* Likewise, but a name that is legal need not be portable. */
const char *claim_legal_name(struct name_claims *names, const char *legal) NEVER_NULL;

#endif
