#include "base/escape.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "jobs/set/set.h"
#include "model/lexical.h"
#include "package/package.h"

#include <unistd.h>

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct set_options settings = {
    .flow = {.output = "-", .format = FORMAT_NOT_CHOSEN, .limits = &limits, .note = cli_note}};

static const struct cli_option options[] = {
    {"values", "FILE", "set the values of this ValueOnly JSON; repeatable", .list = &settings.values},
    {"attach", "PATH=FILE", "put this file into the package, for that File; repeatable",
     .list = &settings.attachments},
    {"remove", "PATH", "remove the element, field or language; repeatable", .list = &settings.removals},
    {"template", "FILE|DIR", "make absent elements as this template has them; repeatable",
     .list = &settings.templates},
    {"lang", "TAG", "the language of a text without @TAG", .text = &settings.language},
    {"each", NULL, "let a path match several places, and change them all", .flag = &settings.each},
    {"output", "FILE", "write to this file, which may be the input; .aasx gives a package", 'o',
     .text = &settings.flow.output},
    {"to", "json|xml", "the format of the model (default: json, or as -o suggests)",
     .choice = &settings.flow.format},
    {"force", NULL, "write even a result with new errors", .flag = &settings.flow.force},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-set",
    .usage = "[OPTION]... FILE [PATH=VALUE]...",
    .summary = "Change values in an AAS model (JSON, XML or AASX), and nothing else.\n"
               "A PATH is as aas-show --flat prints it; @de names a language, and #min a field.",
    .options = options,
    .examples = "aas-set -o motor.aasx motor.aasx Nameplate.SerialNumber=A-1002\n"
                "aas-set motor.aasx 'Nameplate.ManufacturerName@de=Beispiel GmbH' | aas-show\n"
                "aas-set -o new.aasx motor.aasx --attach '*.OperatingManual=manual.pdf'",
};

static void require_pairs(const struct string_list *arguments, const char *form)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (!strchr(arguments->items[i], '=') || *arguments->items[i] == '=')
            cli_usage_error(
                "%s is not %s; one file is changed at a time, and a value with spaces needs quotes",
                quote(arguments->items[i]).text, form);
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *path = operands.count ? operands.items[0] : "-";
    struct error error;

    if (!operands.count && isatty(STDIN_FILENO))
        cli_usage_error("name a file, or pipe one in");
    for (size_t i = 1; i < operands.count; i++)
        string_list_add(&settings.assignments, operands.items[i]);
    require_pairs(&settings.assignments, "PATH=VALUE");
    require_pairs(&settings.attachments, "PATH=FILE");
    if (settings.language && !is_language_tag(settings.language, strlen(settings.language)))
        cli_usage_error("--lang takes one tag such as en or de-CH, not %s", quote(settings.language).text);
    if (text_equals(path, "-") && string_list_has(&settings.values, "-"))
        cli_usage_error("the model and --values cannot both come from standard input");
    return cli_finish(set_in_file(path, &settings, &error) ? STATUS_OK : cli_report(&error));
}
