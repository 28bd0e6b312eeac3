#include "jobs/convert/rehearsal.h"

#include "base/memory.h"
#include "base/setting.h"
#include "base/text.h"
#include "check/validate.h"
#include "jobs/convert/convert.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A repair takes several times as long as the check. */
enum { LARGEST_FILE = 32 << 20 };

static void drop_note(const char *format, ...)
{
    (void)format;
}

static bool is_worth_trying(const struct rehearsal *rehearsal)
{
    const struct findings *findings = rehearsal->findings;
    struct stat status;

    /* No repair knows of messages or templates. */
    for (size_t i = 0; i < findings->submodel_count; i++)
        if (findings->submodels[i].tally.errors)
            return false;
    return !findings->messages && stat(rehearsal->path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size <= LARGEST_FILE;
}

static bool is_package(const char *path)
{
    struct error error;
    struct input *input = input_open(path, &error);
    size_t length = 0;
    const char *start = input ? input_peek(input, PACKAGE_SIGNATURE_SIZE, &length, &error) : NULL;
    const bool recognised = start && package_recognise(start, length);

    input_close(input);
    return recognised;
}

/* A conversion checks its model before it writes, and fails where that is invalid. */
static bool repair_into(const struct rehearsal *rehearsal, enum version version, const char *output)
{
    const struct convert_options options = {.flow = {.output = output,
                                                     .format = FORMAT_JSON,
                                                     .version = version,
                                                     .limits = rehearsal->limits,
                                                     .note = drop_note},
                                            .repair = true,
                                            .quiet = true};
    struct error error;

    return convert(rehearsal->path, &options, &error);
}

/* What is wrong with a container shows only in the one that is written. */
static bool repair_package(const struct rehearsal *rehearsal, enum version version)
{
    const char *parent = setting("TMPDIR");
    char *folder = xasprintf("%s/aas-tools-XXXXXX", parent ? parent : "/tmp");
    bool is_mended = false;

    if (mkdtemp(folder)) {
        const struct check_options check = {.version = version, .limits = rehearsal->limits};
        char *output = xasprintf("%s/repaired.aasx", folder);
        struct findings findings = {.ignored = rehearsal->findings->ignored};
        struct error error;

        is_mended = repair_into(rehearsal, version, output) &&
                    validate_file(output, &check, &findings, &error) && !findings.tally.errors;
        findings_free(&findings);
        unlink(output);
        rmdir(folder);
        free(output);
    }
    free(folder);
    return is_mended;
}

static bool try_version(const struct rehearsal *rehearsal, enum version version, struct buffer *command)
{
    const bool packs = is_package(rehearsal->path);

    if (!(packs ? repair_package(rehearsal, version) : repair_into(rehearsal, version, "/dev/null")))
        return false;
    buffer_printf(command, "aas-convert --repair%s%s%s", version ? " --metamodel " : "",
                  version ? version_name(version) : "", packs ? " -o OUT.aasx" : "");
    return true;
}

bool rehearse_repair(const struct rehearsal *rehearsal, struct buffer *command)
{
    const bool may_upgrade = !rehearsal->version && rehearsal->findings->version & V1_AND_2;

    return is_worth_trying(rehearsal) && (try_version(rehearsal, rehearsal->version, command) ||
                                          (may_upgrade && try_version(rehearsal, V3_0, command)));
}
