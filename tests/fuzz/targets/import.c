/* AutomationML and MTP, bare or in an archive. Every shell that they give must be valid. */
#include "../fuzz.h"

#include "doc/load.h"
#include "plant/aml/aml.h"
#include "plant/mtp/mtp.h"

static void start_flow(struct flow *flow, version_set versions)
{
    const struct flow_options options = {
        .output = scratch_path("shell.json"), .format = FORMAT_JSON, .note = drop_note, .keeps_order = true};
    struct error error;

    REQUIRE(flow_start(flow, &options, &error) && flow_begin_built(flow, "project", versions, &error),
            error.message);
}

static void finish_flow(struct flow *flow)
{
    struct error error;

    REQUIRE(flow_finish(flow, &error), error.message);
    require_valid(input_open(scratch_path("shell.json"), &error));
}

/* Returns the file of the shell, or NULL. */
static const char *make_shell(const struct project *project, const struct aml_options *options)
{
    struct error error;
    struct flow flow;

    start_flow(&flow, aml_versions(options));

    const bool is_imported = aml_import(project, options, &flow, &error);

    if (is_imported)
        finish_flow(&flow);
    flow_free(&flow);
    return is_imported ? scratch_path("shell.json") : NULL;
}

/* Checks the shell against a later state of its project, and then extends it. */
static void revise(const char *shell, struct aml_options options, const uint8_t *data, size_t size)
{
    struct project project = {.note = drop_note};
    struct findings findings = {0};
    struct error error;
    struct input *input = input_from_memory("revised", data, size);
    struct loaded loaded;

    REQUIRE(load_environment(&loaded, shell, NULL, NULL, &error), error.message);
    options.into = loaded.environment;
    options.into_versions = loaded.versions;
    if (project_open_aml(&project, input, &error)) {
        aml_check(&project, options.file_value, options.into, shell, &findings, &error);
        review_findings(&findings);
        make_shell(&project, &options);
    }
    loaded_free(&loaded);
    project_close(&project);
    input_close(input);
}

static void import_mtp(const struct module *module)
{
    const struct mtp_options options = {.file_value = "module.mtp"};
    struct findings findings = {0};
    struct error error;
    struct flow flow;
    struct output *offer = output_open(scratch_path("offer.json"), &error);

    REQUIRE(offer, error.message);
    mtp_offer(module, &options, offer, &error);
    output_discard(offer);
    start_flow(&flow, V3_0);
    REQUIRE(mtp_import(module, &options, &flow, &error), error.message);
    finish_flow(&flow);
    flow_free(&flow);
    mtp_check(module, &findings);
    review_findings(&findings);
}

static void check_orders(const uint8_t *data, size_t size)
{
    struct input *input = input_in_pieces(data, size);
    struct findings findings = {0};
    struct error error;

    mtp_check_orders(input, &findings, &error);
    review_findings(&findings);
    input_close(input);
}

/* A form feed ends the first state of an AutomationML file, and starts the revised one. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *feed = size && *data == '<' ? memchr(data, '\f', size) : NULL;
    const size_t length = feed ? (size_t)(feed - data) : size;
    const struct aml_options options = {.idta_02075 = size & 1, .file_value = "plant.aml"};
    struct project project = {.note = drop_note};
    struct module module = {0};
    struct error error;
    struct input *input = input_open(scratch_archive("project", data, length), &error);

    REQUIRE(input, error.message);
    if (!memchr(data, '<', size))
        check_orders(data, size);
    if (!memmem(data, size, "ModuleTypePackage", strlen("ModuleTypePackage"))) {
        const char *shell = project_open_aml(&project, input, &error) ? make_shell(&project, &options) : NULL;

        if (shell && feed)
            revise(shell, options, feed + 1, size - length - 1);
    } else if (project_open_mtp(&project, input, &error) && module_read(&module, &project, &error)) {
        import_mtp(&module);
    }
    module_free(&module);
    project_close(&project);
    input_close(input);
    return 0;
}
