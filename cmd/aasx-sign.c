#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "package/signature/sign.h"
#include "package/signature/utc.h"
#include "package/signature/xmldsig.h"
#include "package/writer.h"

#include <unistd.h>

static struct signer_files files;
static struct sign_options settings = {.note = cli_note};
static const char *claimed_time;
static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;

static const struct cli_option options[] = {
    {"output", "FILE", "the signed package; - is standard output", 'o', .text = &settings.output},
    {"key", "FILE", "the private RSA key, in PEM or PKCS#12", .text = &files.key},
    {"cert", "FILE", "its certificate, and those of the issuers; repeatable", .list = &files.certificates},
    {"passphrase-file", "FILE", "its first line opens the key (default: $" PASSPHRASE_VARIABLE ")",
     .text = &files.passphrase},
    {"allow-signatures", .help = "let others add their signatures", .flag = &settings.scope.allow_signatures},
    {"except", "PATTERN", "leave these parts out; repeatable", .list = &settings.scope.exceptions},
    {"part", "PATTERN", "sign only these parts; repeatable", .list = &settings.scope.parts},
    {"relationship", "PATTERN", "sign only the relationships to these; repeatable",
     .list = &settings.scope.relationships},
    {"policy", "NAME", "aasx, core-properties, thumbnail, model-list, attachment-list",
     .list = &settings.scope.policies},
    {"time", "TIME", "the time to claim, as 2031-04-20T12:00:00Z (default: now)", .text = &claimed_time},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aasx-sign",
    .usage = "--key KEY [--cert CERT] [OPTION]... -o OUT.aasx [PACKAGE]",
    .summary = "Add a digital signature to an AASX package. It covers every part and relationship,\n"
               "unless --part, --relationship, --policy or --except narrow it.",
    .options = options,
    .examples = "aasx-sign --key key.pem --cert chain.pem -o signed.aasx motor.aasx\n"
                "aasx-sign --key maker.p12 --passphrase-file secret --allow-signatures -o out.aasx in.aasx\n"
                "aasx-sign --key maker.p12 --part /aasx/data.xml --policy model-list -o out.aasx in.aasx",
};

static void check_usage(const char *path, size_t operand_count)
{
    if (operand_count > 1)
        cli_usage_error("it signs one package at a time; -o names the output");
    if (!files.key)
        cli_usage_error("name the private key: --key KEY.pem --cert CERT.pem, or --key KEY.p12");
    if (!settings.output || !*settings.output)
        cli_usage_error("name the package to write: -o OUT.aasx");
    if (text_equals(settings.output, "-") && isatty(STDOUT_FILENO))
        cli_usage_error("a package is not written to a terminal; redirect it, or name a file");
    if (text_equals(path, "-") && isatty(STDIN_FILENO))
        cli_usage_error("name a package, or pipe one in");
    if (text_equals(path, "-") + text_equals(files.key, "-") + text_equals(files.passphrase, "-") +
            string_list_has(&files.certificates, "-") >
        1)
        cli_usage_error("only one of the package, the key, a certificate and the passphrase can be piped in");
    settings.time = time(NULL);
    if (claimed_time && !utc_parse(claimed_time, &settings.time))
        cli_usage_error("--time takes " UTC_FORMS ", not %s", claimed_time);
}

static bool output_spares_credentials(struct error *error)
{
    for (size_t i = 0; i < files.certificates.count; i++)
        if (!output_spares_input(settings.output, files.certificates.items[i], error))
            return false;
    return output_spares_input(settings.output, files.key, error) &&
           output_spares_input(settings.output, files.passphrase, error);
}

static bool sign(const char *path, struct error *error)
{
    static struct meter meter;
    struct input *input = input_open(path, error);
    struct aasx *aasx = input ? aasx_survey(package_open(input, &limits, error)) : NULL;

    meter = meter_start("signing");
    settings.progress = &meter.progress;

    const bool done = aasx && sign_package(aasx, &settings, error);

    meter_clear(&meter);
    aasx_close(aasx);
    input_close(input);
    return done;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *path = operands.count ? operands.items[0] : "-";
    static struct signer signer;
    struct error error;

    check_usage(path, operands.count);
    if (!output_spares_credentials(&error) || !xmldsig_start(&error))
        return cli_finish(cli_report(&error));
    settings.signer = &signer;

    const bool done = signer_load(&signer, &files, &error) && sign(path, &error);

    signer_free(&signer);
    xmldsig_stop();
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
