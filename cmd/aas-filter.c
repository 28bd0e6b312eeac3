#include "base/escape.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "jobs/filter/filter.h"
#include "model/lexical.h"
#include "package/package.h"

#include <unistd.h>

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct filter_options settings = {
    .flow = {.output = "-", .format = FORMAT_NOT_CHOSEN, .limits = &limits, .note = cli_note}};
static struct string_list views;
static struct string_list roles;

static const struct cli_option options[] = {
    {"lang", "TAG", "keep only texts in this language; repeatable", .list = &settings.languages},
    {"keep", "PATTERN", "keep only what matches; repeatable", .list = &settings.keep},
    {"drop", "PATTERN", "remove what matches; repeatable", .list = &settings.drop},
    {"view", "NAME", "keep only what this view holds (1.0, 2.0)", .list = &views},
    {"role", "NAME", "keep only what the access rules let it read (1.0, 2.0)", .list = &roles},
    {"prune", NULL, "remove unused concept descriptions", .flag = &settings.prune},
    {"output", "FILE", "write to this file; a name in .aasx gives a package", 'o',
     .text = &settings.flow.output},
    {"to", "json|xml", "the format of the model (default: json, or as -o suggests)",
     .choice = &settings.flow.format},
    {"verbose", NULL, "name each thing that is removed", 'v', .flag = &settings.verbose},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-filter",
    .usage = "[OPTION]... [FILE]",
    .summary = "Write an AAS model (JSON, XML or AASX) less what a partner is not to see.\n"
               "A PATTERN is a semantic id, or an idShort path from the submodel down, where * is any text.",
    .options = options,
    .examples = "aas-filter --lang en --drop '*.PurchasePrice' --prune -o partner.aasx motor.aasx\n"
                "aas-filter --keep Nameplate --keep 'TechnicalData.General*' motor.aasx | aas-show\n"
                "aas-filter --role Maintenance -o service.aasx plant.aasx",
};

/* A second one must not silently replace the first. */
static const char *only_one(const struct string_list *names, const char *option)
{
    if (names->count > 1)
        cli_usage_error("it takes one --%s at a time", option);
    return names->count ? names->items[0] : NULL;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *path = operands.count ? operands.items[0] : "-";
    struct error error;

    if (operands.count > 1)
        cli_usage_error("it takes one file at a time; put a pattern with * in quotes");
    if (!operands.count && isatty(STDIN_FILENO))
        cli_usage_error("name a file, or pipe one in");
    for (size_t i = 0; i < settings.languages.count; i++)
        if (!is_language_tag(settings.languages.items[i], strlen(settings.languages.items[i])))
            cli_usage_error("--lang takes one tag such as en or de-CH, not %s",
                            quote(settings.languages.items[i]).text);
    settings.view = only_one(&views, "view");
    settings.role = only_one(&roles, "role");
    if (text_equals(settings.role, "") || text_equals(settings.view, ""))
        cli_usage_error("the name of a view or a role cannot be empty");
    return cli_finish(filter_file(path, &settings, &error) ? STATUS_OK : cli_report(&error));
}
