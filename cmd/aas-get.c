#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "jobs/get/get.h"
#include "model/lexical.h"

#include <stdlib.h>
#include <unistd.h>

static struct {
    struct string_list expressions;
    bool json;
    bool csv;
    struct string_list excluded;
    uint64_t jobs;
    struct package_limits limits;
    struct get_options get;
} settings = {.limits = PACKAGE_DEFAULT_LIMITS,
              .get = {.limits = &settings.limits, .note = meter_note, .write = cli_write}};

static const struct cli_option options[] = {
    {"expression", "[NAME=]PATH", "repeatable; paths of one NAME are alternatives", 'e',
     .list = &settings.expressions},
    {"json", NULL, "print the ValueOnly form, a line for each match", .flag = &settings.json},
    {"csv", NULL, "print a row for each file; without -e, all values", .flag = &settings.csv},
    {"lang", "TAG", "one language of each text (default: all)", .text = &settings.get.language},
    {"raw", NULL, "keep line breaks in values, in place of \\n", .flag = &settings.get.is_raw},
    {"with-filename", NULL, "start each line with the file and a tab", 'H',
     .flag = &settings.get.names_files},
    {"exclude", "PATTERN", "in folders, pass over these; repeatable", .list = &settings.excluded},
    {"jobs", "N", "files at once (default: one for each processor)", 'j', .count = &settings.jobs},
    PACKAGE_LIMIT_OPTIONS(settings.limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-get",
    .usage = "[OPTION]... PATH [FILE|DIR]...\n"
             "[OPTION]... -e [NAME=]PATH... [FILE|DIR]...\n"
             "[OPTION]... --csv [FILE|DIR]...",
    .summary = "Print values of AAS models (JSON, XML or AASX): bare, as ValueOnly JSON, or as a table.",
    .options = options,
    .examples = "aas-get Nameplate.SerialNumber motor.aasx\n"
                "aas-get --json Nameplate motor.aasx\n"
                "aas-get --csv -e serial='*.SerialNumber' -e maker='*.ManufacturerName@en' deliveries/\n"
                "aas-get --csv deliveries/ >motors.csv",
};

static void add_path(struct query *queries, char *name, const char *path)
{
    size_t i = 0;

    if (!*name || !*path)
        cli_usage_error("neither a path nor its name may be empty; write it like Nameplate.SerialNumber");
    while (i < settings.get.query_count && !text_equals(queries[i].name, name))
        i++;
    if (i == settings.get.query_count)
        queries[settings.get.query_count++].name = name;
    string_list_add(&queries[i].paths, path);
}

/* An equals sign after a colon belongs to an id. */
static void add_expression(struct query *queries, char *expression)
{
    char *sign = expression + strcspn(expression, ":=");
    const bool has_name = *sign == '=';

    if (has_name)
        *sign = '\0';
    add_path(queries, expression, has_name ? sign + 1 : expression);
}

static void check_usage(size_t operand_count)
{
    const char *language = settings.get.language;

    if (settings.json && settings.csv)
        cli_usage_error("give only one of --json and --csv");
    if (settings.csv && (settings.get.is_raw || settings.get.names_files))
        cli_usage_error(
            "--csv always has the file and the exact values; leave out --raw and --with-filename");
    if (settings.json && language)
        cli_usage_error("--json prints all languages; end the path in @%s for one", language);
    if (language && !is_language_tag(language, strlen(language)))
        cli_usage_error("--lang takes one tag such as en or de-CH, not %s", quote(language).text);
    if (!settings.csv && !settings.expressions.count && !operand_count)
        cli_usage_error("name a path, such as Nameplate.SerialNumber; aas-show --flat lists them");
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);

    check_usage(operands.count);

    const size_t first_file = !settings.csv && !settings.expressions.count;

    if (operands.count == first_file && isatty(STDIN_FILENO))
        cli_usage_error("name a file or a folder%s, or pipe one in", first_file ? " after the path" : "");

    struct query *queries = xcalloc(settings.expressions.count + 1, sizeof *queries);
    struct file_list files = {.excluded = &settings.excluded};
    struct meter meter = meter_start("reading");

    settings.get.queries = queries;
    if (first_file)
        add_path(queries, operands.items[0], operands.items[0]);
    for (size_t i = 0; i < settings.expressions.count; i++)
        add_expression(queries, settings.expressions.items[i]);
    if (operands.count == first_file)
        file_list_add(&files, "-");
    for (size_t i = first_file; i < operands.count; i++)
        file_list_add(&files, operands.items[i]);
    settings.get.format = settings.csv ? GET_CSV : settings.json ? GET_JSON : GET_LINES;
    settings.get.threads = (size_t)settings.jobs;
    settings.get.is_terminal = isatty(STDOUT_FILENO);
    settings.get.progress = settings.get.is_terminal ? NULL : &meter.progress;

    const enum status status = get_values(&files, &settings.get);

    file_list_free(&files);
    return cli_finish(status);
}
