#include "cli/console.h"
#include "cli/meter.h"
#include "jobs/server/pull.h"

#include <string.h>

static struct pull_options settings = {.server.note = cli_note,
                                       .flow = {.output = "-", .format = FORMAT_NOT_CHOSEN, .note = cli_note},
                                       .page_limit = 10000,
                                       .attachment_limit = DEFAULT_ATTACHMENT_LIMIT};

static const struct cli_option options[] = {
    {"shell", "ID", "this shell, with its submodels; repeatable", .list = &settings.shells},
    {"asset-id", "ID", "the shells of this asset; repeatable", .list = &settings.assets},
    {"submodel", "ID", "this submodel; repeatable", .list = &settings.submodels},
    {"all", NULL, "all that the server has", .flag = &settings.all},
    {"list", NULL, "print only the ids", .flag = &settings.lists},
    {"output", "FILE", "write to this file; a name in .aasx gives a package", 'o',
     .text = &settings.flow.output},
    {"to", "json|xml", "the format of the model (default: json, or as -o suggests)",
     .choice = &settings.flow.format},
    {"force", NULL, "write without what the server refuses", .flag = &settings.force},
    {"max-pages", "N", "most pages of a list (default 10000)", .count = &settings.page_limit},
    {"max-attachment", "SIZE", "most bytes in one (default 4G)", .size = &settings.attachment_limit},
    {0},
};

static void check_choice(void)
{
    const bool names_some = settings.shells.count || settings.assets.count || settings.submodels.count;

    if (names_some && settings.all)
        cli_usage_error("--all does not go with --shell, --asset-id or --submodel");
    if (!names_some && !settings.all && !settings.lists)
        cli_usage_error("say what to pull: --shell, --asset-id, --submodel or --all; --list shows the ids");
    if (string_list_has(&settings.shells, "") || string_list_has(&settings.assets, "") ||
        string_list_has(&settings.submodels, ""))
        cli_usage_error("an id cannot be empty");
    if (settings.lists && strcmp(settings.flow.output, "-") != 0)
        cli_usage_error("--list prints to standard output, and does not go with -o");
    settings.all = !names_some;
}

int main(int argc, char **argv)
{
    const struct server_options shared = server_options(&settings.server);
    const struct cli_tool tool = {
        .name = "aas-pull",
        .usage = "[OPTION]...",
        .summary = "Take shells, submodels and their concept descriptions from a server.",
        .options = options,
        .shared_options = shared.rows,
        .examples = "aas-pull --asset-id urn:example:24-018342 -o motor.aasx\n"
                    "aas-pull --all | aas-show",
    };
    struct meter meter = meter_start("pulling");
    struct error error;

    if (cli_parse(&tool, argc, argv).count)
        cli_usage_error("it takes no operand; name the server with --server, and the output with -o");
    check_choice();
    if (!server_settings_check(&settings.server, &error))
        cli_usage_error("%s", error.message);
    settings.server.progress = settings.flow.progress = &meter.progress;

    const bool done = pull(&settings, &error);

    meter_clear(&meter);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
