#include "base/escape.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "doc/language.h"
#include "jobs/show/show.h"
#include "model/lexical.h"
#include "package/package.h"

#include <unistd.h>

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct show_options settings = {.embedded_size = 16 << 20, .limits = &limits, .note = cli_note};

static const struct cli_option options[] = {
    {"flat", NULL, "print path<TAB>value lines, for grep and diff", .flag = &settings.flat},
    {"html", NULL, "print a data sheet: one web page that needs no network", .flag = &settings.html},
    {"embed", "SIZE", "--html: most bytes of attachments in the page (default 16M)",
     .size = &settings.embedded_size},
    {"all", NULL, "also show all other fields, and the concept descriptions", 'a', .flag = &settings.all},
    {"lang", "TAG", "the language of texts (default: the locale's; with --flat, all)",
     .text = &settings.languages},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-show",
    .usage = "[OPTION]... [FILE]",
    .summary = "Show an AAS model (JSON, XML or AASX) as a tree of values with units, or as a web page.",
    .options = options,
    .examples = "aas-show motor.aasx\n"
                "aas-show --html motor.aasx >motor.html\n"
                "aas-show --flat motor.aasx | grep -i serial\n"
                "diff <(aas-show --flat old.aasx) <(aas-show --flat new.aasx)\n"
                "git config diff.aas.textconv 'aas-show --flat --all'",
};

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    struct error error;

    if (operands.count > 1)
        cli_usage_error("it takes one file at a time");
    if (!operands.count && isatty(STDIN_FILENO))
        cli_usage_error("name a file, or pipe one in");
    if (settings.flat && settings.html)
        cli_usage_error("give only one of --flat and --html");
    if (settings.languages && !is_language_tag(settings.languages, strlen(settings.languages)))
        cli_usage_error("--lang takes one tag such as en or de-CH, not %s", quote(settings.languages).text);
    if (!settings.languages && !settings.flat)
        settings.languages = user_languages();
    settings.colour = cli_wants_colour(stdout);

    const bool done = show_file(operands.count ? operands.items[0] : "-", &settings, stdout, &error);

    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
