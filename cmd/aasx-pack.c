#include "base/memory.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "jobs/pack/pack.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NOT_CHOSEN = -1 };

static const enum format formats[] = {FORMAT_XML, FORMAT_JSON};
static const enum version versions[] = {V1_0, V2_0, V3_0, V3_1, V3_2};

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct pack_options settings = {.flow = {.limits = &limits, .note = cli_note}};
static int format = NOT_CHOSEN;
static int version = NOT_CHOSEN;
static bool all;

static const struct cli_option options[] = {
    {"output", "FILE", "the package to write; - is standard output", 'o', .text = &settings.flow.output},
    {"files", "FILE|DIR", "package or folder with the attachments", .text = &settings.flow.files},
    {"as", "xml|json", "format of the model part (default xml)", .choice = &format, .alias = "to"},
    {"metamodel", "1.0|2.0|3.0|3.1|3.2", "version to write (default: the input's)", .choice = &version},
    {"asset-id", "ID", "add a shell for this asset, with every submodel", .text = &settings.asset_id},
    {"shell-id", "ID", "the id of that shell (default: from the asset's)", .text = &settings.shell_id},
    {"thumbnail", "FILE", "the picture of the package", .text = &settings.flow.thumbnail},
    {"title", "TEXT", "core property: the title of the package", .text = &settings.flow.properties.title},
    {"creator", "TEXT", "core property: who made it", .text = &settings.flow.properties.creator},
    {"package-version", "TEXT", "core property: its version", .text = &settings.flow.properties.version},
    {"force", .help = "pack in spite of errors or missing attachments", .flag = &settings.flow.force},
    {"all", .help = "do not fold a flood of one kind into a count", .flag = &all},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aasx-pack",
    .usage = "[OPTION]... -o OUT.aasx [FILE]...\n"
             "[OPTION]... -o OUT.aasx DIR",
    .summary = "Validate and merge AAS JSON, XML or AASX files, and pack them with the files\n"
               "that they name. DIR is a folder from aasx-unpack -C, to be packed again.",
    .options = options,
    .examples = "aasx-pack -o motor.aasx --asset-id urn:example:motor-1 nameplate.json data.xml\n"
                "aasx-pack -o motor.aasx --files docs --thumbnail motor.png motor.json\n"
                "aasx-unpack motor.aasx | jq . | aasx-pack --files motor.aasx -o new.aasx\n"
                "aasx-pack -o mended.aasx extracted/",
};

static bool is_folder(const char *path)
{
    struct stat status;

    return !text_equals(path, "-") && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static void check_usage(const char *const *inputs, size_t count)
{
    if (!settings.flow.output || !*settings.flow.output)
        cli_usage_error("name the package to write: -o OUT.aasx");
    if (text_equals(settings.flow.output, "-") && isatty(STDOUT_FILENO))
        cli_usage_error("a package is not written to a terminal; redirect it, or name a file");
    if (settings.shell_id && !settings.asset_id)
        cli_usage_error("--shell-id needs --asset-id");
    for (size_t i = 0; i < count; i++) {
        if (text_equals(inputs[i], "-") && isatty(STDIN_FILENO))
            cli_usage_error("name the files to pack, or pipe a model in");
        if (is_folder(inputs[i]) && count > 1)
            cli_usage_error("%s is a folder, which is packed alone", inputs[i]);
        if (is_folder(inputs[i]) && settings.flow.files)
            cli_usage_error("--files does not go with a folder, which holds its own attachments");
    }
}

/* A thumbnail that is not at its path may be among the attachments. */
static char *find_thumbnail(const char *path)
{
    char *among_files = settings.flow.files ? xasprintf("%s/%s", settings.flow.files, path) : NULL;

    if (among_files && access(path, F_OK) != 0 && access(among_files, F_OK) == 0)
        return among_files;
    free(among_files);
    return xstrdup(path);
}

int main(int argc, char **argv)
{
    static const char *const standard_input[] = {"-"};
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *const *inputs = operands.count ? (const char *const *)operands.items : standard_input;
    const size_t count = operands.count ? operands.count : 1;
    char *thumbnail = settings.flow.thumbnail ? find_thumbnail(settings.flow.thumbnail) : NULL;
    static struct meter meter;
    struct error error;

    check_usage(inputs, count);
    meter = meter_start("packing");
    settings.flow.thumbnail = thumbnail;
    settings.flow.flood = flood_for(all, isatty(STDERR_FILENO));
    settings.flow.progress = &meter.progress;
    settings.flow.format = format == NOT_CHOSEN ? FORMAT_NOT_CHOSEN : (int)formats[format];
    if (version != NOT_CHOSEN)
        settings.flow.version = versions[version];

    const bool done = is_folder(inputs[0]) ? pack_folder(inputs[0], &settings, &error)
                                           : pack_files(inputs, count, &settings, &error);

    meter_clear(&meter);
    free(thumbnail);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
