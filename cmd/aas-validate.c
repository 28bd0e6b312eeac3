#include "base/escape.h"
#include "base/text.h"
#include "check/report/batch.h"
#include "check/report/catalogue.h"
#include "check/report/submodels.h"
#include "check/template/set.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "jobs/convert/rehearsal.h"
#include "package/package.h"

#include <unistd.h>

static struct {
    int metamodel;
    const char *root_class;
    struct string_list templates;
    int format;
    bool json;
    bool strict;
    bool portable;
    struct string_list ignored;
    bool all;
    struct string_list excluded;
    uint64_t jobs;
    bool list_rules;
    const char *explained;
    struct package_limits limits;
} settings = {.metamodel = -1, .format = -1, .limits = PACKAGE_DEFAULT_LIMITS};

static const struct cli_option options[] = {
    {"metamodel", "1.0|2.0|3.0|3.1|3.2", "the version that the partner needs", .choice = &settings.metamodel},
    {"as", "CLASS", "the root is of this class, such as Property", .text = &settings.root_class},
    {"template", "FILE|DIR", "also check submodels against these templates; repeatable",
     .list = &settings.templates},
    {"format", REPORT_FORMATS, "the form of the report (default: text)", .choice = &settings.format},
    {"json", NULL, "the same as --format json", .flag = &settings.json},
    {"strict", NULL, "warnings fail too", .flag = &settings.strict},
    {"portable", NULL, "also warn of what is valid but breaks widespread software",
     .flag = &settings.portable},
    {"ignore", "RULE", "leave this rule out; repeatable", .list = &settings.ignored},
    {"all", NULL, "do not fold a flood of one rule into a count", .flag = &settings.all},
    {"exclude", "PATTERN", "in folders, pass over these names or paths; repeatable",
     .list = &settings.excluded},
    {"jobs", "N", "files to check at once (default: one for each processor)", 'j', .count = &settings.jobs},
    {"list-rules", NULL, "list the rules", .flag = &settings.list_rules},
    {"explain", "RULE", "say what a rule means, and what to do", .text = &settings.explained},
    PACKAGE_LIMIT_OPTIONS(settings.limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-validate",
    .usage = "[OPTION]... [FILE|DIR]...",
    .summary =
        "Check AAS JSON, XML, AASX and I4.0 messages, and say where they are wrong and what to change.",
    .options = options,
    .examples = "aas-validate export.json export.xml delivery.aasx\n"
                "aas-validate --metamodel 3.0 --strict delivery.aasx\n"
                "aas-validate --format json export.json | jq '.findings[].rule'\n"
                "aas-validate --format junit models/ >report.xml\n"
                "aas-validate --template idta-templates/ --format html delivery.aasx >report.html\n"
                "i40-listen | aas-validate\n"
                "aas-validate --explain AASd-020",
};

static enum version chosen_version(void)
{
    static const enum version versions[] = {V1_0, V2_0, V3_0, V3_1, V3_2};

    return settings.metamodel < 0 ? VERSION_NONE : versions[settings.metamodel];
}

static enum model_class chosen_class(void)
{
    const char *name = settings.root_class;
    const enum model_class class = name ? class_named(name, strlen(name)) : CLASS_NONE;
    struct suggestion suggestion = {.word = name};

    if (!name || class != CLASS_NONE)
        return class;
    for (enum model_class other = CLASS_NONE + 1; other < CLASS_COUNT; other++)
        suggestion_offer(&suggestion, class_name(other));
    if (suggestion.best)
        cli_usage_error("there is no class %s; did you mean %s?", quote(name).text, suggestion.best);
    cli_usage_error("--as takes a class such as Property or Reference, not %s", quote(name).text);
}

static enum rule chosen_rule(const char *name)
{
    const enum rule rule = rule_named(name);

    if (rule != RULE_COUNT)
        return rule;
    if (rule_suggestion(name))
        cli_usage_error("there is no rule %s; did you mean %s?", quote(name).text, rule_suggestion(name));
    cli_usage_error("there is no rule %s; --list-rules shows them all", quote(name).text);
}

static enum status show_catalogue(struct cli_operands files)
{
    const bool as_json = settings.format == REPORT_JSON;

    if (files.count || (settings.list_rules && settings.explained))
        cli_usage_error("give only one of --list-rules, --explain RULE, and files to check");
    if (!as_json && settings.format != REPORT_TEXT)
        cli_usage_error("rules are shown with --format text or json");
    if (settings.explained)
        catalogue_explain(stdout, chosen_rule(settings.explained), as_json);
    else
        catalogue_list(stdout, chosen_version() ? (version_set)chosen_version() : ALL_VERSIONS, as_json);
    return STATUS_OK;
}

static void advise_repair(const char *path, const struct findings *findings)
{
    const struct rehearsal rehearsal = {path, findings, chosen_version(), &settings.limits};
    struct buffer command = {0};

    /* The report is not kept waiting, and comes first where both go to one log. */
    fflush(stdout);
    if (rehearse_repair(&rehearsal, &command))
        cli_note("%s: %s mends %s", path, command.data,
                 findings->tally.errors == 1 ? "this error" : "these errors");
    buffer_free(&command);
}

static enum status check_files(struct cli_operands files, const struct check_options *check,
                               const bool *ignored)
{
    const bool advises = settings.format == REPORT_TEXT && !settings.root_class;
    const struct batch_options batch = {check, ignored, (size_t)settings.jobs, cli_note,
                                        advises ? advise_repair : NULL};
    const struct report_options style = {
        .tool = tool.name,
        .format = (enum report_format)settings.format,
        .strict = settings.strict,
        .all = settings.all,
        .colour = cli_wants_colour(stdout),
        .has_templates = check->templates != NULL,
        .limits = &settings.limits,
    };
    struct file_list list = {.excluded = &settings.excluded};
    struct report *report = report_open(stdout, &style);

    if (!files.count)
        file_list_add(&list, "-");
    for (size_t i = 0; i < files.count; i++)
        file_list_add(&list, files.items[i]);
    batch_run(&list, &batch, report);
    file_list_free(&list);
    return report_close(report);
}

static enum status check_with_templates(struct cli_operands files, struct check_options check,
                                        const bool *ignored)
{
    struct error error;
    struct template_set *templates =
        template_set_load(&settings.templates, &settings.limits, cli_note, &error);

    if (!templates)
        return cli_report(&error);
    if (!check.check_submodel)
        check.check_submodel = template_set_check;
    check.templates = templates;

    const enum status status = check_files(files, &check, ignored);

    template_set_free(templates);
    return status;
}

int main(int argc, char **argv)
{
    const struct cli_operands files = cli_parse(&tool, argc, argv);
    struct check_options check = {.version = chosen_version(),
                                  .root_class = chosen_class(),
                                  .portable = settings.portable,
                                  .limits = &settings.limits};
    bool ignored[RULE_COUNT] = {false};

    if (settings.format < 0)
        settings.format = settings.json ? REPORT_JSON : REPORT_TEXT;
    if (settings.json && settings.format != REPORT_JSON)
        cli_usage_error("give only one of --json and --format");
    if (settings.format == REPORT_HTML)
        check.check_submodel = submodels_check;
    if (settings.list_rules || settings.explained)
        return cli_finish(show_catalogue(files));
    for (size_t i = 0; i < settings.ignored.count; i++)
        ignored[chosen_rule(settings.ignored.items[i])] = true;
    if (ignored[RULE_UNREADABLE])
        cli_usage_error("a file that cannot be read is never valid, so unreadable cannot be ignored");
    if (!files.count && isatty(STDIN_FILENO))
        cli_usage_error("name a file or a folder to check, or pipe one in; \"-\" reads what you type");
    return cli_finish(settings.templates.count ? check_with_templates(files, check, ignored)
                                               : check_files(files, &check, ignored));
}
