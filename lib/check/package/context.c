#include "check/package/context.h"

#include "base/escape.h"
#include "base/memory.h"
#include "check/remedy.h"
#include "model/lexical.h"
#include "package/name.h"

#include <stdlib.h>

void package_check_enter(struct package_check *check, const struct part *part)
{
    if (part != check->entered)
        findings_enter_part(check->findings, part ? part->name : NULL);
    check->entered = part;
}

void package_report(struct package_check *check, enum rule rule, const struct part *part,
                    struct position position, const char *format, ...)
{
    va_list arguments;

    package_check_enter(check, part);
    va_start(arguments, format);
    findings_add_under(check->findings, rule, ALL_VERSIONS, position, NULL, format, arguments);
    va_end(arguments);
}

/* The name of a part is not always something that a reference may say. */
static char *spelling_remedy(const char *reference, const struct part *found)
{
    char *wanted = xasprintf("%s%s", found->name, value_fragment(reference, found->path));
    char *remedy =
        part_name_fault(found->name) || !is_uri_reference(found->name, strlen(found->name))
            ? xasprintf("rename the ZIP entry %s, which is no URI: extract the package and pack the folder",
                        quote(found->name).text)
        : is_quoted_whole(wanted) && is_uri_reference(wanted, strlen(wanted))
            ? xasprintf("write %s", quote(wanted).text)
            : xstrdup("write the part's name as aasx-unpack --list shows it");

    free(wanted);
    return remedy;
}

void report_liberties(struct package_check *check, const char *reference, const struct part *found,
                      unsigned liberties, struct position position, const struct node *node)
{
    static const struct {
        enum liberty liberty;
        enum rule rule;
        const char *condition;
    } cases[] = {
        {LIBERTY_FILE_URI, RULE_FILE_URI, "\"file:\" is left out"},
        {LIBERTY_FROM_ROOT, RULE_RELATIVE_TARGET, "it is taken from the root"},
        {LIBERTY_CASE, RULE_TARGET_SPELLING, "case is ignored"},
        {LIBERTY_SPELLING, RULE_TARGET_SPELLING, "percent-encoding and backslashes are ignored"},
    };

    char *remedy = liberties ? spelling_remedy(reference, found) : NULL;

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (liberties & cases[i].liberty)
            findings_add_here(check->findings, cases[i].rule, position, node,
                              "%s names a part only when %s; %s", quote(reference).text, cases[i].condition,
                              remedy);
    free(remedy);
}
