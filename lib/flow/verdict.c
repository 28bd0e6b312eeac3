#include "flow/verdict.h"

#include "base/text.h"

/* Of a result, warnings are for aas-validate to give, but for those that --portable has asked for. */
static bool is_told(const struct rule_entry *rule, enum scrutiny scrutiny)
{
    return scrutiny == CHECK_INPUT ||
           (scrutiny == CHECK_RESULT &&
            (rule->severity == SEVERITY_ERROR || text_starts_with(rule->name, "portable-")));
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
