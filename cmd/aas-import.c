#include "base/escape.h"
#include "base/output.h"
#include "base/spool.h"
#include "base/text.h"
#include "check/report/report.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "doc/load.h"
#include "plant/aml/aml.h"
#include "plant/caex/naming.h"
#include "plant/mtp/mtp.h"

#include <stdlib.h>

enum job { AML_IMPORT = 1, AML_CHECK = 2, MTP_IMPORT = 4, MTP_CHECK = 8, MTP_OFFER = 16 };
enum { OWNER_FILE, OWNER_AAS };

static struct {
    const char *output;
    const char *name;
    const char *asset_id;
    struct aml_choice choice;
    int owner;
    int vocabulary;
    const char *into;
    const char *type_id;
    bool type_only;
    bool offer;
    bool check;
    const char *orders;
    int format;
    struct report_options report;
    struct string_list ignored;
    struct package_limits limits;
} settings = {.output = "-", .owner = -1, .limits = PACKAGE_DEFAULT_LIMITS};

static const struct cli_option options[] = {
    {"output", "FILE", "write here, as a package (.aasx), XML (.xml) or else JSON", 'o',
     .text = &settings.output},
    {"asset-id", "ID", "the asset that the shell is for", .text = &settings.asset_id},
    {"name", "NAME", "what the shell calls FILE (default: its own name)", .text = &settings.name},
    {"path", "PATTERN", "aml: publish these elements and all below them", .list = &settings.choice.paths},
    {"role", "PATTERN", "aml: publish the elements of this role class", .list = &settings.choice.roles},
    {"attribute", "PATTERN", "aml: publish these attributes", .list = &settings.choice.attributes},
    {"facet", "PATTERN", "aml: publish what the facets of this name list", .list = &settings.choice.facets},
    {"entry", "PATH", "aml: start at this element", .text = &settings.choice.entry},
    {"owner", "file|aas", "aml: the side that may change the values (default: file)",
     .choice = &settings.owner},
    {"aas-owns", "PATTERN", "aml: the shell owns these attributes", .list = &settings.choice.aas_owned},
    {"vocabulary", "automationml|idta-02075", "aml: whose names and semantic ids to write",
     .choice = &settings.vocabulary},
    {"into", "FILE", "aml: extend this environment, and link to what it has", .text = &settings.into},
    {"type-id", "ID", "mtp: the asset id of the module's type", .text = &settings.type_id},
    {"type-only", NULL, "mtp: no shell for an instance", .flag = &settings.type_only},
    {"offer", NULL, "mtp: print an offer for i40-bid provide", .flag = &settings.offer},
    {"check", NULL, "report broken links, drifted values and broken rules", .flag = &settings.check},
    {"orders", "FILE", "mtp --check: also check these recorded transport orders", .text = &settings.orders},
    {"format", REPORT_FORMATS, "--check: the form of the report", .choice = &settings.format},
    {"strict", NULL, "--check: warnings fail too", .flag = &settings.report.strict},
    {"ignore", "RULE", "--check: leave this rule out", .list = &settings.ignored},
    {"all", NULL, "--check: do not fold a flood of one rule into a count", .flag = &settings.report.all},
    PACKAGE_LIMIT_OPTIONS(settings.limits),
    {0},
};

static bool given[COUNT_OF(options)];

static const struct cli_tool tool = {
    .name = "aas-import",
    .usage = "aml [OPTION]... FILE\n"
             "aml --check [OPTION]... SHELL FILE\n"
             "mtp [--check|--offer] [OPTION]... FILE",
    .summary = "Make shells of an AutomationML project (.aml, .amlx) or a Module Type Package (.mtp).\n"
               "A PATTERN is a name or the end of a path, with * for any text; repeat an option for several.",
    .options = options,
    .examples = "aas-import aml plant.aml -o plant.aasx\n"
                "aas-import aml plant.aml --role Robot --into plant.json -o extended.json\n"
                "aas-import aml --check plant.aasx plant-new.aml\n"
                "aas-import mtp palletiser.mtp | aasx-pack --files . --title Palletiser -o module.aasx\n"
                "aas-import mtp --offer palletiser.mtp | jq '.services[].price = 5' >offer.json",
    .given = given,
};

/* The jobs that an option is for; one that is not here is for AML_IMPORT. */
static unsigned jobs_of(const char *option)
{
    enum { CHECKS = AML_CHECK | MTP_CHECK, ALL_JOBS = CHECKS | AML_IMPORT | MTP_IMPORT | MTP_OFFER };
    static const struct {
        const char *option;
        unsigned jobs;
    } table[] = {
        {"output", AML_IMPORT | MTP_IMPORT | MTP_OFFER},
        {"asset-id", AML_IMPORT | MTP_IMPORT},
        {"name", AML_IMPORT | AML_CHECK | MTP_IMPORT},
        {"type-id", MTP_IMPORT | MTP_OFFER},
        {"type-only", MTP_IMPORT},
        {"offer", MTP_OFFER},
        {"orders", MTP_CHECK},
        {"check", CHECKS},
        {"format", CHECKS},
        {"strict", CHECKS},
        {"ignore", CHECKS},
        {"all", CHECKS},
        {"max-size", ALL_JOBS},
        {"max-parts", ALL_JOBS},
        {"max-expansion", ALL_JOBS},
    };

    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (text_equals(option, table[i].option))
            return table[i].jobs;
    return AML_IMPORT;
}

static enum job chosen_job(struct cli_operands words)
{
    const char *kind = words.count ? words.items[0] : NULL;
    const bool aml = text_equals(kind, "aml");
    const enum job job = aml              ? (settings.check ? AML_CHECK : AML_IMPORT)
                         : settings.check ? MTP_CHECK
                         : settings.offer ? MTP_OFFER
                                          : MTP_IMPORT;
    const char *mode = settings.check ? " --check" : job == MTP_OFFER ? " --offer" : "";

    if (!aml && !text_equals(kind, "mtp"))
        cli_usage_error("say what to import: aml FILE, or mtp FILE");
    for (size_t i = 0; options[i].name; i++)
        if (given[i] && !(jobs_of(options[i].name) & job))
            cli_usage_error("--%s does not go with %s%s", options[i].name, kind, mode);
    if (words.count != (job == AML_CHECK ? 3U : 2U))
        cli_usage_error("%s%s takes %s", kind, mode,
                        job == AML_CHECK ? "two files: the shell, then the AutomationML" : "one file");
    return job;
}

static void check_values(const char *path, const char *other_path)
{
    const char *const ids[] = {settings.asset_id, settings.type_id};

    for (size_t i = 0; i < COUNT_OF(ids); i++)
        if (ids[i] && !is_usable_asset_id(ids[i]))
            cli_usage_error("%s is no id: that is 1 to %d bytes of UTF-8 text", quote(ids[i]).text,
                            ASSET_ID_LIMIT);
    if (settings.type_id &&
        (text_equals(settings.type_id, settings.asset_id) || (settings.type_only && settings.asset_id)))
        cli_usage_error("--asset-id and --type-id name two different assets: a module, and its type");
    if (settings.name && (!*settings.name || strlen(settings.name) > FILE_NAME_LIMIT))
        cli_usage_error("--name takes 1 to %d bytes", FILE_NAME_LIMIT);
    if (text_equals(path, "-") && text_equals(other_path, "-"))
        cli_usage_error("only one file can come from standard input");
    if (text_equals(path, "-") && !settings.name && !settings.check && !settings.offer)
        cli_usage_error("the shell refers to the file by its name; give that with --name");
    if (settings.offer &&
        (text_ends_with(settings.output, ".aasx") || text_ends_with(settings.output, ".xml")))
        cli_usage_error("an offer is JSON, so it cannot be written as %s", settings.output);
    if (!text_equals(path, "-") && output_would_replace(settings.output, path))
        cli_usage_error("-o would overwrite %s, which the shell refers to", path);
}

static void choose_ignored(bool ignored[RULE_COUNT])
{
    for (size_t i = 0; i < settings.ignored.count; i++) {
        const char *name = settings.ignored.items[i];
        const char *similar = rule_suggestion(name);

        if (rule_named(name) == RULE_COUNT)
            cli_usage_error("there is no rule %s%s%s%s", quote(name).text, similar ? "; did you mean " : "",
                            similar ? similar : "", similar ? "?" : "");
        ignored[rule_named(name)] = true;
    }
}

/* What has been read. Nothing is printed before all of it is there. */
struct inputs {
    struct project project;
    struct module module;
    struct loaded shell;
    char *file_value;
    struct spool file; /* for a package: the very bytes that were imported, even from a pipe */
};

static bool writes_package(void)
{
    return !settings.offer && flow_writes_package(&(struct flow_options){.output = settings.output});
}

static struct input *open_file(const char *path, struct spool *copy, struct error *error)
{
    struct input *input = input_open(path, error);

    if (!input || !writes_package())
        return input;

    const bool is_copied = spool_fill(copy, input, error);

    input_close(input);
    return is_copied ? spool_input(copy, path) : NULL;
}

static bool read_inputs(enum job job, const char *path, const char *shell, struct inputs *inputs,
                        struct error *error)
{
    struct input *input = open_file(path, &inputs->file, error);
    const bool done =
        input && (job & (AML_IMPORT | AML_CHECK) ? project_open_aml(&inputs->project, input, error)
                                                 : project_open_mtp(&inputs->project, input, error) &&
                                                       module_read(&inputs->module, &inputs->project, error));

    input_close(input);
    if (!done)
        return false;
    inputs->file_value = project_file_value(&inputs->project, settings.name);
    if (!shell)
        return true;
    return load_environment(&inputs->shell, shell, &settings.limits, settings.into ? cli_note : NULL,
                            error) &&
           (inputs->shell.versions & V3_X || !inputs->shell.versions ||
            error_set(error, STATUS_INVALID,
                      "%s is in metamodel %s; upgrade it first: aas-convert --metamodel 3.0", shell,
                      version_name(oldest_version(inputs->shell.versions))));
}

static struct mtp_options mtp_options_for(const struct inputs *inputs)
{
    return (struct mtp_options){settings.asset_id, settings.type_id, inputs->file_value, settings.type_only};
}

static bool add_result(enum job job, struct inputs *inputs, struct flow *flow, struct error *error)
{
    const struct mtp_options mtp = mtp_options_for(inputs);
    const struct aml_options aml = {
        .choice = settings.choice,
        .file_owns_all = settings.owner == OWNER_FILE,
        .idta_02075 = settings.vocabulary == 1,
        .asset_id = settings.asset_id,
        .file_value = inputs->file_value,
        .into = inputs->shell.environment,
        .into_versions = inputs->shell.versions,
    };

    flow->lender = settings.into ? &inputs->shell.source : NULL;
    if (!flow_begin_built(flow, settings.into ? settings.into : inputs->project.name,
                          job == AML_IMPORT ? aml_versions(&aml) : V3_0, error))
        return false;
    flow_hand_file(flow, inputs->file_value,
                   (struct part_content){.input = spool_input(&inputs->file, inputs->project.name),
                                         .size = spool_size(&inputs->file)});
    return job == AML_IMPORT ? aml_import(&inputs->project, &aml, flow, error)
                             : mtp_import(&inputs->module, &mtp, flow, error);
}

static enum status import(enum job job, struct inputs *inputs, struct error *error)
{
    const struct flow_options flow_options = {
        .output = settings.output,
        .format =
            inputs->shell.source.aasx && writes_package() ? (int)inputs->shell.format : FORMAT_NOT_CHOSEN,
        .note = cli_note,
        .keeps_order = true,
    };
    struct flow flow;
    const bool done = flow_start(&flow, &flow_options, error) && add_result(job, inputs, &flow, error) &&
                      flow_finish(&flow, error);

    flow_free(&flow);
    return done ? STATUS_OK : cli_report(error);
}

static enum status offer(const struct inputs *inputs, struct error *error)
{
    const struct mtp_options mtp = mtp_options_for(inputs);
    struct output *output = output_open(settings.output, error);

    flow_doubt_name(settings.output, cli_note);
    if (output && mtp_offer(&inputs->module, &mtp, output, error))
        return output_commit(output, error) ? STATUS_OK : cli_report(error);
    output_discard(output);
    return cli_report(error);
}

static bool check_orders(struct findings *findings, struct error *error)
{
    struct input *input = input_open(settings.orders, error);
    const bool done = input && mtp_check_orders(input, findings, error);

    input_close(input);
    return done;
}

static enum status check(const struct inputs *inputs, const char *path, const char *shell,
                         const bool *ignored, struct error *error)
{
    struct findings findings = {.ignored = ignored};
    struct findings of_orders = {.ignored = ignored};
    enum status status;

    if (!shell)
        mtp_check(&inputs->module, &findings);
    if (shell ? aml_check(&inputs->project, inputs->file_value, inputs->shell.environment, shell, &findings,
                          error)
              : !settings.orders || check_orders(&of_orders, error)) {
        struct report *report = report_open(stdout, &settings.report);

        report_file(report, path, &findings);
        if (settings.orders)
            report_file(report, settings.orders, &of_orders);
        status = report_close(report);
    } else {
        status = cli_report(error);
    }
    findings_free(&findings);
    findings_free(&of_orders);
    return status;
}

static bool is_named_aml(const char *path)
{
    return text_ends_with(path, ".aml") || text_ends_with(path, ".amlx");
}

int main(int argc, char **argv)
{
    const struct cli_operands words = cli_parse(&tool, argc, argv);
    const enum job job = chosen_job(words);
    /* "FILE --check SHELL" is as natural to type as "--check SHELL FILE". */
    const bool swapped = job == AML_CHECK && is_named_aml(words.items[1]);
    const char *path = words.items[swapped ? 1 : words.count - 1];
    const char *shell = job == AML_CHECK ? words.items[swapped ? 2 : 1] : settings.into;
    struct inputs inputs = {.project = {.note = cli_note, .limits = &settings.limits}};
    bool ignored[RULE_COUNT] = {false};
    struct error error;

    check_values(path, shell ? shell : settings.orders);
    choose_ignored(ignored);
    settings.choice.aas_owns_all = settings.owner == OWNER_AAS;
    settings.report.tool = tool.name;
    settings.report.format = (enum report_format)settings.format;
    settings.report.colour = cli_wants_colour(stdout);

    const enum status status = !read_inputs(job, path, shell, &inputs, &error) ? cli_report(&error)
                               : settings.check   ? check(&inputs, path, shell, ignored, &error)
                               : job == MTP_OFFER ? offer(&inputs, &error)
                                                  : import(job, &inputs, &error);

    loaded_free(&inputs.shell);
    spool_free(&inputs.file);
    free(inputs.file_value);
    module_free(&inputs.module);
    project_close(&inputs.project);
    return cli_finish(status);
}
