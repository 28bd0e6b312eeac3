/* One of the two inputs, read once: a digest of each identifiable, and its tree put aside. */
#ifndef JOBS_DIFF_SIDE_H
#define JOBS_DIFF_SIDE_H

#include "base/hash_map.h"
#include "doc/content.h"
#include "doc/glossary.h"
#include "doc/source.h"
#include "flow/notices.h"
#include "jobs/diff/files.h"
#include "jobs/diff/options.h"
#include "jobs/diff/stash.h"

/* An identifiable, or whatever else a faulty environment holds. */
struct entry {
    struct stashed tree;
    const struct part *model;
    uint64_t digest;
    uint64_t id; /* these four are hashes, and 0 where it has none */
    uint64_t id_short;
    uint64_t semantic_id;
    uint64_t family;   /* the same for all versions of a template */
    bool counts_alone; /* false where it is kept only to be the partner of another */
};

/* It must not move after side_open. */
struct side {
    const char *path;
    struct source source;
    struct files files;
    struct content_rules rules;
    struct glossary glossary;
    version_set versions;
    struct entry *entries;
    size_t count;
    const struct part *default_thumbnail; /* the package's thumbnail, where a shell names it */
    bool has_failed;
    struct error error;

    /* The rest is private. */
    size_t capacity;
    struct hash_map namesakes; /* how many have each idShort */
    struct notices notices;
    struct spool stash;
    struct arena arena;
};

/* Each of these three leaves a failure in the side. Two sides may be read on two threads. */
void side_open(struct side *side, const char *path, const struct diff_options *options);
void side_read(struct side *side);
/* The tree lasts until the next call. */
const struct node *side_fetch(struct side *side, const struct entry *entry);
void side_close(struct side *side);

/* Whether it holds all its files, so that one that it lacks is missing: a package, or the empty model. */
bool side_is_complete(const struct side *side);
/* Whether this identifiable's idShort could be taken for that of another. */
bool side_has_namesake(const struct side *side, const struct node *identifiable);
/* As in an entry. */
uint64_t name_hash(const char *name);

#endif
