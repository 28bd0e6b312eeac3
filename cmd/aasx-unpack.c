#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "jobs/pack/unpack.h"
#include "package/extract.h"

#include <unistd.h>

static const char *folder;
static bool list;
static bool json;
static bool force;
static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;

static const struct cli_option options[] = {
    {"directory", "DIR", "extract the parts into this folder", 'C', .text = &folder},
    {"force", .help = "with -C, overwrite files that exist", .flag = &force},
    {"list", .help = "show each part's role, size, name and type", .letter = 'l', .flag = &list},
    {"json", .help = "give the list as JSON lines", .flag = &json},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aasx-unpack",
    .usage = "[PACKAGE]\n"
             "-C DIR [--force] [PACKAGE]\n"
             "--list [--json] [PACKAGE]",
    .summary = "Print the model of an AASX package as JSON, or extract or list its parts.\n"
               "The content need not be valid. Without PACKAGE, or with -, read standard input.",
    .options = options,
    .examples = "aasx-unpack motor.aasx | jq '.submodels[].idShort'\n"
                "aasx-unpack --list motor.aasx\n"
                "aasx-unpack -C motor motor.aasx",
};

static bool print_list(const struct aasx *aasx, struct error *error)
{
    struct buffer text = {0};
    const bool done = unpack_list(aasx, json, &text, error);

    cli_write(buffer_text(&text), text.length);
    buffer_free(&text);
    if (aasx->signature_count)
        cli_note("%s has a digital signature, which was not checked; use aasx-verify", aasx->package->name);
    return done;
}

static bool extract(struct package *package, struct error *error)
{
    struct meter meter = meter_start("extracting");

    meter_hold_signals();

    const bool done = package_extract(package, folder, force, &meter.progress, error);

    meter_clear(&meter);
    meter_release_signals();
    return done;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *path = operands.count ? operands.items[0] : "-";
    struct source source;
    struct error error;

    if (operands.count > 1)
        cli_usage_error("it takes one package at a time; -C DIR extracts into a folder");
    if (text_equals(path, "-") && isatty(STDIN_FILENO))
        cli_usage_error("name a package, or pipe one in");
    if (folder && (list || json))
        cli_usage_error("-C extracts and --list lists; choose one");
    if (!source_open_package(&source, path, &limits, &error))
        return cli_finish(cli_report(&error));

    const bool done = folder         ? extract(source.aasx->package, &error)
                      : list || json ? print_list(source.aasx, &error)
                                     : unpack_environment(&source, "-", cli_note, &error);

    source_close(&source);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
