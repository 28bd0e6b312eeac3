/* AutomationML and MTP, bare or in an archive. Every shell that they give must be valid. */
#include "../fuzz.h"

#include "doc/load.h"
#include "plant/aml/aml.h"
#include "plant/mtp/mtp.h"

static struct printer start_printing(struct error *error)
{
    const struct printer printer = {.output = output_open(scratch_path("shell.json"), error), .error = error};

    REQUIRE(printer.output, error->message);
    return printer;
}

static const char *finish_printing(struct printer *printer)
{
    REQUIRE(printer_finish(printer) && output_commit(printer->output, printer->error),
            printer->error->message);
    return scratch_path("shell.json");
}

/* Returns the file of the shell, or NULL. */
static const char *make_shell(const struct project *project, const struct aml_options *options)
{
    struct error error;
    struct printer printer = start_printing(&error);
    const bool is_imported = aml_import(project, options, &printer, &error);
    const char *path = finish_printing(&printer);

    if (is_imported)
        require_valid(input_open(path, &error));
    return is_imported ? path : NULL;
}

/* Checks the shell against a later state of its project, and then extends it. */
static void revise(const char *shell, struct aml_options options, const uint8_t *data, size_t size)
{
    struct project project = {.note = drop_note};
    struct findings findings = {0};
    struct error error;
    struct input *input = input_from_memory("revised", data, size);

    options.into = load_environment(shell, &options.into_versions, &error);
    REQUIRE(options.into, error.message);
    if (project_open_aml(&project, input, &error)) {
        aml_check(&project, options.file_value, options.into, shell, &findings, &error);
        review_findings(&findings);
        make_shell(&project, &options);
    }
    json_decref(options.into);
    project_close(&project);
    input_close(input);
}

static void import_mtp(const struct module *module)
{
    const struct mtp_options options = {.file_value = "module.mtp"};
    struct findings findings = {0};
    struct error error;
    struct printer printer = start_printing(&error);

    mtp_import(module, &options, &printer);
    require_valid(input_open(finish_printing(&printer), &error));
    printer = start_printing(&error);
    mtp_offer(module, &options, &printer, &error);
    finish_printing(&printer);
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
