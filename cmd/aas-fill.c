#include "base/clock.h"
#include "base/escape.h"
#include "base/text.h"
#include "base/utf8.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "jobs/fill/fill.h"
#include "model/lexical.h"
#include "package/package.h"

#include <stdarg.h>
#include <unistd.h>

enum { NOT_CHOSEN = -1 };

static const enum version versions[] = {V3_0, V3_1, V3_2};

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct fill_options settings = {.language = "en", .table = TABLE_DEFAULT_OPTIONS, .limits = &limits};
static struct string_list ignored;
static int version = NOT_CHOSEN;
static uint64_t jobs;
static bool blank;
static bool example;
static struct meter meter;

static const struct cli_option options[] = {
    {"template", "FILE|DIR", "a submodel template; repeatable", .list = &settings.templates},
    {"like", "FILE", "a finished model, whose values are the defaults", .text = &settings.like},
    {"blank", .help = "print the header of an empty table", .flag = &blank},
    {"example", .help = "print that, and a row of made-up values", .flag = &example},
    {"asset-id", "TEXT", "the id of each row's asset, with {COLUMN}", .text = &settings.asset_id},
    {"output", "TEXT", "each row's .aasx, .json or .xml, with {COLUMN}", 'o', .text = &settings.output},
    {"set", "PATH=VALUE", "the same in every row; repeatable", .list = &settings.constants},
    {"map", "COLUMN=PATH", "what a column of your own fills; repeatable", .list = &settings.mappings},
    {"skip", "COLUMN", "pass over this column; repeatable", .list = &settings.skipped},
    {"lang", "TAG", "of texts without @TAG (default en)", .text = &settings.language},
    {"files", "FILE|DIR", "the attachments (default: beside the table)", .text = &settings.files},
    {"metamodel", "3.0|3.1|3.2", "version to write (default: the template's)", .choice = &version},
    {"ignore", "RULE", "leave this rule out; repeatable", .list = &ignored},
    {"force", .help = "replace outputs that exist", .flag = &settings.force},
    {"jobs", "N", "threads (default: one for each processor)", 'j', .count = &jobs},
    TABLE_OPTIONS(settings.table),
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-fill",
    .usage = "--template FILE... --asset-id TEXT [OPTION]... [TABLE]",
    .summary = "Make a checked model for each row of a CSV or XLSX table, or of ValueOnly JSON.",
    .options = options,
    .examples = "aas-fill --template nameplate.json --blank >empty.csv\n"
                "aas-fill --template nameplate.json --asset-id 'urn:example:{SerialNumber}' \\\n"
                "    -o 'out/{SerialNumber}.aasx' motors.csv",
};

/* The first half is the check, and the second the writing. */
static bool show_rows(struct progress *progress)
{
    const uint64_t rows = progress->total / 2;
    const bool is_writing = progress->done > rows;

    if (meter.on_terminal && steady_clock() >= meter.next_update)
        meter_draw(&meter, "%s: %ju of %ju rows", is_writing ? "writing" : "checking",
                   (uintmax_t)(progress->done - (is_writing ? rows : 0)), (uintmax_t)rows);
    return true;
}

static void ignore_rules(void)
{
    for (size_t i = 0; i < ignored.count; i++) {
        const enum rule rule = rule_named(ignored.items[i]);

        if (rule == RULE_COUNT)
            cli_usage_error("there is no rule %s; see aas-validate --list-rules",
                            quote(ignored.items[i]).text);
        settings.ignored[rule] = true;
    }
}

static void check_usage(struct cli_operands operands, const char *table)
{
    if (!settings.templates.count && !settings.like)
        cli_usage_error("name what to fill: --template FILE, or --like FILE");
    if (!is_language_tag(settings.language, strlen(settings.language)))
        cli_usage_error("--lang takes a tag such as de or en-GB, not %s", quote(settings.language).text);
    if (blank || example) {
        if (operands.count || settings.output)
            cli_usage_error("--blank and --example print a table, and take neither one nor -o");
        return;
    }
    if (operands.count > 1)
        cli_usage_error("name one table; each template needs its own --template");
    if (!settings.asset_id || !*settings.asset_id ||
        !utf8_is_valid(settings.asset_id, strlen(settings.asset_id)))
        cli_usage_error("give each row's asset an id, in UTF-8: --asset-id 'urn:example:{SerialNumber}'");
    if (text_equals(table, "-") && isatty(STDIN_FILENO))
        cli_usage_error("name the table, or pipe one in");
}

static bool print_table(struct error *error)
{
    struct buffer csv = {0};
    const bool done = fill_blank(&settings, example, &csv, error);

    if (done)
        cli_write(csv.data, csv.length);
    buffer_free(&csv);
    return done;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *table = operands.count ? operands.items[0] : "-";
    struct error error;

    if (text_equals(settings.output, "-"))
        settings.output = NULL;
    check_usage(operands, table);
    ignore_rules();
    meter = meter_start("filling");
    meter.progress.show = show_rows;
    /* The meter would be mixed into the lines. */
    settings.progress = settings.output || !isatty(STDOUT_FILENO) ? &meter.progress : NULL;
    settings.note = meter_note;
    settings.threads = (size_t)jobs;
    if (version != NOT_CHOSEN)
        settings.version = versions[version];

    const bool done = blank || example ? print_table(&error) : fill_table(table, &settings, &error);

    meter_clear(&meter);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
