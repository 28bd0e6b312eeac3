#include "check/package/package.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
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

static void PRINTF_LIKE(5, 6)
    report_here(struct package_check *check, enum rule rule, struct position position,
                const struct node *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(check->findings, rule, ALL_VERSIONS, position, node, format, arguments);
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
            report_here(check, cases[i].rule, position, node, "%s names a part only when %s; %s",
                        quote(reference).text, cases[i].condition, remedy);
    free(remedy);
}

/* A finding has the file's name in front already. */
static const char *without_name(const char *message, const char *name)
{
    const char *rest = text_starts_with(message, name) ? message + strlen(name) : message;

    return rest + strspn(rest, ": ");
}

static bool structure_is_whole(const struct package *package)
{
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].role == ROLE_RELATIONSHIPS && package->parts[i].fault)
            return false;
    return true;
}

static void check_overview(struct package_check *check)
{
    const struct aasx *aasx = check->aasx;
    const struct position nowhere = {0};
    struct error reason;

    if (!aasx_require_model(aasx, &reason) && check->structure_is_whole)
        package_report(check, RULE_NO_MODEL, NULL, nowhere, "the package %s",
                       without_name(reason.message, aasx->package->name));
    if (aasx->model_count > 1)
        package_report(check, RULE_SEVERAL_MODELS, NULL, nowhere,
                       "the model is in %zu parts, and some readers load only the first", aasx->model_count);
    if (aasx->package->streamed)
        package_report(check, RULE_PACKAGE_HABIT, NULL, nowhere, "the archive uses ZIP data descriptors");
    if (aasx->signature_count)
        package_report(check, RULE_SIGNATURE, NULL, nowhere,
                       "the package has %zu digital signature%s, not checked here; use aasx-verify",
                       aasx->signature_count, aasx->signature_count == 1 ? "" : "s");
}

bool check_package(struct input *input, const struct check_options *options, struct findings *findings,
                   struct error *error)
{
    struct aasx *aasx = aasx_survey(package_open(input, options->limits, error));

    if (!aasx) {
        if (error->status == STATUS_INVALID)
            findings_add(findings, RULE_PACKAGE_UNREADABLE, NULL, "the file %s",
                         without_name(error->message, input_name(input)));
        return error->status == STATUS_INVALID;
    }

    struct package_check check = {.aasx = aasx,
                                  .findings = findings,
                                  .named = xcalloc(aasx->package->part_count + 1, sizeof(bool)),
                                  .reported = xcalloc(aasx->package->part_count + 1, sizeof(bool)),
                                  .structure_is_whole = structure_is_whole(aasx->package)};
    const bool done = check_model_parts(&check, options, error) && check_parts(&check, error);

    if (done) {
        check_relationships(&check);
        check_overview(&check);
    }
    package_check_enter(&check, NULL);
    free(check.named);
    free(check.reported);
    aasx_close(aasx);
    return done;
}
