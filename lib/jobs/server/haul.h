/* What a pull wants and has got: each identifiable once, in the order in which it became known. */
#ifndef JOBS_SERVER_HAUL_H
#define JOBS_SERVER_HAUL_H

#include "base/map.h"
#include "jobs/server/pull.h"
#include "jobs/server/repository.h"

struct entry {
    struct address address;
    struct extent json; /* its spool is NULL while the server has not given it */
    bool is_named;      /* by the user, and not by a reference */
    struct download *downloads;
};

struct entries {
    struct entry **items;
    size_t count;
    size_t capacity;
    struct map by_id;
};

struct haul {
    const struct pull_options *options;
    struct repository repository;
    struct entries entries[KIND_COUNT];
    struct arena arena;
};

/* Adds the entry, unless it is there. */
struct entry *haul_want(struct haul *haul, enum kind kind, const char *id) NEVER_NULL;
/* Unstashes it, as repository_unstash does. */
struct node *haul_read(struct haul *haul, const struct entry *entry, struct error *error);
void haul_free(struct haul *haul);

#endif
