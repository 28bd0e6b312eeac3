#include "flow/verdict.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/text.h"

/* Of a result, warnings are for aas-validate to give, but for those that --portable has asked for. */
static bool is_told(const struct rule_entry *rule, enum scrutiny scrutiny)
{
    return scrutiny == CHECK_INPUT || scrutiny == CHECK_CHANGE ||
           (scrutiny == CHECK_RESULT &&
            (rule->severity == SEVERITY_ERROR || text_starts_with(rule->name, "portable-")));
}

/* An edit leaves positions alone, whereas paths and messages may change. */
static uint64_t finding_hash(const struct finding *finding)
{
    const uint32_t key[] = {finding->rule, finding->part_number, finding->position.line,
                            finding->position.column};

    return hash_bytes(0, key, sizeof key);
}

void verdict_forgive(struct findings *findings, const struct findings *old)
{
    struct hash_map counts = {0};
    size_t kept = 0;

    for (size_t i = 0; i < old->count; i++)
        ++*hash_map_at(&counts, finding_hash(&old->items[i]));
    findings->tally = (struct tally){0};
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        uint32_t *count = hash_map_at(&counts, finding_hash(finding));

        if (*count) {
            --*count;
            continue;
        }
        findings->tally.errors += rule_catalogue[finding->rule].severity == SEVERITY_ERROR;
        findings->items[kept++] = *finding;
    }
    findings->count = kept;
    hash_map_free(&counts);
}

void verdict_tell(struct findings *findings, enum scrutiny scrutiny, struct notices *notices)
{
    findings_sort(findings);
    for (size_t i = 0; i < findings->count; i++)
        if (is_told(&rule_catalogue[findings->items[i].rule], scrutiny))
            notice_finding(notices, &findings->items[i]);
}

enum version verdict_version(const struct findings *findings, const struct flow_options *options,
                             version_set preferred, version_set possible)
{
    if (options->version)
        return options->version;
    if (findings->valid_under & preferred)
        return oldest_version(findings->valid_under & preferred);
    if (findings->valid_under)
        return oldest_version(findings->valid_under);
    return findings->version ? findings->version : oldest_version(possible);
}

bool verdict_allows(const struct findings *findings, const struct flow_options *options,
                    const struct notices *notices, enum version version, struct error *error)
{
    const size_t errors = findings->tally.errors;

    if (options->force || options->scrutiny == CHECK_FOR_VERSION)
        return true;
    if (options->scrutiny == CHECK_CHANGE)
        return !errors ||
               error_set(error, STATUS_INVALID,
                         "nothing was written: the result would have %zu new error%s; change what goes with "
                         "it too, or write it anyway with --force",
                         errors, errors == 1 ? "" : "s");
    if (options->scrutiny == CHECK_RESULT)
        return !errors ||
               error_set(error, STATUS_INVALID,
                         "nothing was written: the result would have %zu error%s under %s; %s, or write it "
                         "anyway with --force",
                         errors, errors == 1 ? "" : "s", version_name(version), options->advice);
    if (notices->errors)
        return error_set(error, STATUS_INVALID,
                         "nothing was written: mend the %s above, or pack anyway with --force",
                         notices->errors == 1 ? "error" : "errors");
    return options->version || findings->valid_under ||
           error_set(
               error, STATUS_INVALID,
               "nothing was written: the inputs are of different 3.x versions; choose one with --metamodel");
}
