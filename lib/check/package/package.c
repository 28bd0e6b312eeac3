#include "check/package/package.h"

#include "base/memory.h"
#include "base/text.h"
#include "check/package/context.h"

#include <stdlib.h>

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
