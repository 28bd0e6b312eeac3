#include "jobs/diff/diff.h"

#include "base/hash.h"
#include "base/parallel.h"
#include "jobs/diff/compare.h"
#include "jobs/diff/extras.h"

/* What two identifiables of one class must have in common to be paired. */
enum bond {
    BOND_ID = 1,
    BOND_DIGEST = 2,
    BOND_SEMANTIC_ID = 4,
    BOND_ID_SHORT = 8,
    BOND_FAMILY = 16,
    BOND_ONLY_SHELL = 32
};

struct job {
    struct side sides[AGE_COUNT];
    struct comparison comparison;
};

static uint64_t key_of(const struct entry *entry, unsigned bonds)
{
    const uint64_t parts[] = {
        bonds & BOND_ID ? entry->id : 1,
        bonds & BOND_DIGEST ? entry->digest : 1,
        bonds & BOND_SEMANTIC_ID ? entry->semantic_id : 1,
        bonds & BOND_ID_SHORT ? entry->id_short : 1,
        bonds & BOND_FAMILY ? entry->family : 1,
        bonds & BOND_ONLY_SHELL
            ? entry->tree.class == CLASS_ASSET_ADMINISTRATION_SHELL || entry->tree.class == CLASS_ASSET ||
                  entry->tree.class == CLASS_ENVIRONMENT
            : 1,
    };

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!parts[i])
            return 0;
    return hash_bytes(entry->tree.class, parts, sizeof parts);
}

static struct pairing pair_entries(const struct side sides[AGE_COUNT])
{
    /* The digest tells apart those that a weaker bond leaves in doubt. */
    static const unsigned rounds[] = {
        BOND_ID | BOND_DIGEST,
        BOND_ID,
        BOND_SEMANTIC_ID | BOND_ID_SHORT | BOND_DIGEST,
        BOND_SEMANTIC_ID | BOND_ID_SHORT,
        BOND_SEMANTIC_ID | BOND_DIGEST,
        BOND_SEMANTIC_ID,
        BOND_ID_SHORT | BOND_DIGEST,
        BOND_ID_SHORT,
        BOND_FAMILY | BOND_DIGEST,
        BOND_FAMILY,
        BOND_ONLY_SHELL,
    };
    struct pairing pairing = pairing_new(sides[OLD].count, sides[NEW].count);

    for (size_t round = 0; round < COUNT_OF(rounds); round++) {
        age_foreach (age)
            for (size_t i = 0; i < sides[age].count; i++)
                pairing.key[age][i] = key_of(&sides[age].entries[i], rounds[round]);
        (rounds[round] == BOND_ONLY_SHELL ? pair_unique_keys : pair_equal_keys)(&pairing);
    }
    /* What has no name at all, in a faulty file, is at least equal to itself. */
    age_foreach (age)
        for (size_t i = 0; i < sides[age].count; i++)
            pairing.key[age][i] = sides[age].entries[i].id ? 0 : key_of(&sides[age].entries[i], BOND_DIGEST);
    pair_equal_keys(&pairing);
    return pairing;
}

static bool has_failed(const struct job *job)
{
    return job->sides[OLD].has_failed || job->sides[NEW].has_failed;
}

static bool may_differ(const struct side sides[AGE_COUNT], uint32_t old, uint32_t new)
{
    if (old == SINGLE)
        return sides[NEW].entries[new].counts_alone;
    if (new == SINGLE)
        return sides[OLD].entries[old].counts_alone;
    return sides[OLD].entries[old].digest != sides[NEW].entries[new].digest;
}

static void visit_entries(void *context, uint32_t old, uint32_t new, bool has_moved)
{
    struct job *job = context;
    struct side *sides = job->sides;

    (void)has_moved;
    if (has_failed(job) || ferror(job->comparison.report->out) || !may_differ(sides, old, new))
        return;

    const struct node *old_tree = old == SINGLE ? NULL : side_fetch(&sides[OLD], &sides[OLD].entries[old]);
    const struct node *new_tree = new == SINGLE ? NULL : side_fetch(&sides[NEW], &sides[NEW].entries[new]);

    if (!has_failed(job))
        compare_nodes(&job->comparison, old_tree, new_tree);
}

static void compare_models(struct job *job)
{
    struct side *sides = job->sides;
    struct pairing pairing = pair_entries(sides);

    for (size_t i = 0; i < sides[OLD].count; i++) {
        const struct entry *old = &sides[OLD].entries[i];
        const uint32_t new = pairing.partner[OLD][i];

        if (new != SINGLE && old->id != sides[NEW].entries[new].id &&
            old->tree.class != CLASS_CONCEPT_DESCRIPTION)
            map_add(&job->comparison.renamed, (const char *)&old->id, sizeof old->id,
                    &sides[NEW].entries[new]);
    }
    pairing_walk(&pairing, visit_entries, job);
    map_free(&job->comparison.renamed);
    pairing_free(&pairing);
}

static void note_limits(const struct job *job, note_function note)
{
    const struct side *sides = job->sides;

    if (sides[OLD].versions && sides[NEW].versions &&
        schema_for(sides[OLD].versions) != schema_for(sides[NEW].versions))
        note("the metamodels %s and %s differ in form, which shows as changes; aas-convert --metamodel "
             "upgrades the older file",
             version_name(oldest_version(sides[OLD].versions)),
             version_name(oldest_version(sides[NEW].versions)));
    age_foreach (age) {
        const size_t count = job->comparison.unseen_files[age];

        if (count)
            note("%zu attachment%s compared by name only: %s is no package, and has no such file beside it",
                 count, count == 1 ? " was" : "s were", sides[age].path);
    }
}

static size_t read_side(void *context, size_t age)
{
    side_read(&((struct job *)context)->sides[age]);
    return 0;
}

static void deliver_nothing(void *context, size_t age)
{
    (void)context;
    (void)age;
}

bool diff_files(const char *old, const char *new, const struct diff_options *options, FILE *out,
                size_t *count, struct error *error)
{
    struct job job;
    struct report report = {.options = options, .sides = job.sides, .out = out};

    job.comparison = (struct comparison){.report = &report};
    side_open(&job.sides[OLD], old, options);
    side_open(&job.sides[NEW], new, options);
    if (!has_failed(&job))
        parallel_run(&(struct parallel_work){AGE_COUNT, processor_count(), SIZE_MAX, &job, read_side,
                                             deliver_nothing});
    if (!has_failed(&job))
        compare_models(&job);
    if (!has_failed(&job) && side_is_complete(&job.sides[OLD]) && side_is_complete(&job.sides[NEW]))
        compare_extras(&report);

    const bool done = !has_failed(&job);

    if (done) {
        report_total(&report);
        note_limits(&job, options->note);
    } else {
        *error = job.sides[job.sides[OLD].has_failed ? OLD : NEW].error;
        error->status = STATUS_UNUSABLE;
    }
    *count = report.total;
    report_free(&report);
    age_foreach (age)
        side_close(&job.sides[age]);
    return done;
}
