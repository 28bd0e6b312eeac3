#include "base/escape.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "jobs/convert/convert.h"
#include "model/lexical.h"

#include <string.h>
#include <unistd.h>

enum { NOT_CHOSEN = -1 };

static const enum version versions[] = {V1_0, V2_0, V3_0, V3_1, V3_2};

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct convert_options settings = {
    .flow = {.output = "-", .format = FORMAT_NOT_CHOSEN, .limits = &limits, .note = cli_note}};
static int version = NOT_CHOSEN;
static bool all;

static const struct cli_option options[] = {
    {"to", "json|xml", "format to write (default json)", .choice = &settings.flow.format},
    {"metamodel", "1.0|2.0|3.0|3.1|3.2", "version to write (default: the input's)", .choice = &version},
    {"repair", .help = "make the changes that validity needs, and list them", .flag = &settings.repair},
    {"portable", .help = "also mend what is valid, but breaks widespread software",
     .flag = &settings.flow.portable},
    {"lang", "TAG", "the language of texts that have none", .text = &settings.language},
    {"output", "FILE", "write here; OUT.aasx is a package with the attachments", 'o',
     .text = &settings.flow.output},
    {"force", .help = "write the result even if it is invalid", .flag = &settings.flow.force},
    {"quiet", .help = "count the changes, and do not list them", 'q', .flag = &settings.quiet},
    {"all", .help = "do not fold a flood of one kind into a count", .flag = &all},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-convert",
    .usage = "[OPTION]... [FILE]",
    .summary = "Convert AAS JSON, XML or AASX to another format or metamodel version. What has\n"
               "no place in the result is listed on standard error, and only a valid result is written.",
    .options = options,
    .examples = "aas-convert --to xml motor.json > motor.xml\n"
                "aas-convert --metamodel 3.0 --repair -o new.aasx old.aasx\n"
                "aas-convert --portable --lang en -o for-partner.aasx motor.aasx\n"
                "aas-convert --repair export.json > mended.json 2> changes.txt",
};

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *path = operands.count ? operands.items[0] : "-";
    struct error error;

    if (operands.count > 1)
        cli_usage_error("name one file; -o names the output, and aasx-pack merges several");
    if (text_equals(path, "-") && isatty(STDIN_FILENO))
        cli_usage_error("name the file to convert, or pipe a model in");
    if (!*settings.flow.output)
        cli_usage_error("-o needs the name of a file");
    if (settings.language && !is_language_tag(settings.language, strlen(settings.language)))
        cli_usage_error("--lang needs a language tag, such as en or de-AT, not %s",
                        quote(settings.language).text);
    settings.flow.flood = flood_for(all, isatty(STDERR_FILENO));
    if (settings.flow.format == FORMAT_NOT_CHOSEN && text_ends_with(settings.flow.output, ".xml"))
        cli_note("warning: %s gets JSON; add --to xml for XML", settings.flow.output);
    if (version != NOT_CHOSEN)
        settings.flow.version = versions[version];
    return cli_finish(convert(path, &settings, &error) ? STATUS_OK : cli_report(&error));
}
