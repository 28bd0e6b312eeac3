#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "jobs/server/push.h"

#include <unistd.h>

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct push_options settings = {.server.note = cli_note, .limits = &limits};
static bool verbose;

static const struct cli_option options[] = {
    {"replace", NULL, "overwrite what the server has with other content", .flag = &settings.replace},
    {"dry-run", NULL, "only tell what would be written", .flag = &settings.dry_run},
    {"files", "DIR", "the folder or the package with the attachments", .text = &settings.files},
    {"force", NULL, "send a model that has errors", .flag = &settings.force},
    {"verbose", NULL, "name each thing that is written", 'v', .flag = &verbose},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static void print_line(const char *line)
{
    puts(line);
}

int main(int argc, char **argv)
{
    static const char *const standard_input[] = {"-"};
    const struct server_options shared = server_options(&settings.server);
    const struct cli_tool tool = {
        .name = "aas-push",
        .usage = "[OPTION]... [FILE]...",
        .summary = "Bring AAS models (JSON, XML or AASX) and their attachments to a server.",
        .options = options,
        .shared_options = shared.rows,
        .examples = "aas-push motor.aasx\n"
                    "aas-push --replace --dry-run nameplate.json technical-data.xml",
    };
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    struct meter meter = meter_start("pushing");
    struct error error;

    if (!operands.count && isatty(STDIN_FILENO))
        cli_usage_error("name a file, or pipe one in");
    if (!server_settings_check(&settings.server, &error))
        cli_usage_error("%s", error.message);
    settings.server.progress = &meter.progress;
    settings.print = verbose || settings.dry_run ? print_line : NULL;

    const bool done = push_files(operands.count ? (const char *const *)operands.items : standard_input,
                                 operands.count ? operands.count : 1, &settings, &error);

    meter_clear(&meter);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
