#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/meter.h"
#include "cli/options.h"
#include "package/signature/utc.h"
#include "package/signature/verify.h"
#include "package/signature/xmldsig.h"

#include <unistd.h>

static struct trust_settings trusted;
static struct verify_options settings;
static const char *moment;
static bool integrity_only;
static bool json;
static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;

static const struct cli_option options[] = {
    {"ca", "FILE", "trust these certificates, not the system's; repeatable", .list = &trusted.authorities,
     .alias = "cafile"},
    {"crl", "FILE", "refuse what these lists revoke; repeatable", .list = &trusted.revocation_lists},
    {"at", "TIME", "when the certificates must be valid (default: now)", .text = &moment},
    {"integrity-only", .help = "only check that what is signed is unchanged", .flag = &integrity_only},
    {"allow-partial", .help = "pass even if something is not signed", .flag = &settings.allow_partial},
    {"allow-sha1", .help = "admit old signatures: SHA-1, and keys of 1024 bits",
     .flag = &settings.allow_sha1},
    {"strict", .help = "warnings fail too", .flag = &settings.strict},
    {"json", .help = "one line of JSON for each package", .flag = &json},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aasx-verify",
    .usage = "[--ca CA.pem] [OPTION]... [PACKAGE]...\n"
             "--integrity-only [OPTION]... [PACKAGE]...",
    .summary = "Check the digital signatures of AASX packages, and say who signed what. Status 0 means\n"
               "that each package is signed, intact, trusted and wholly covered.",
    .options = options,
    .examples = "aasx-verify --ca maker-ca.pem motor.aasx\n"
                "aasx-verify --ca maker-ca.pem --json motor.aasx | jq -r '.signatures[].signer'\n"
                "aasx-verify --integrity-only --allow-sha1 old.aasx",
};

static void check_usage(const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_equals(paths[i], "-") && isatty(STDIN_FILENO))
            cli_usage_error("name a package, or pipe one in");
    if (integrity_only && (trusted.authorities.count || trusted.revocation_lists.count || moment))
        cli_usage_error("--integrity-only leaves trust out, so it does not go with --ca, --crl or --at");
    trusted.allow_sha1 = settings.allow_sha1;
    trusted.time = time(NULL);
    if (moment && !utc_parse(moment, &trusted.time))
        cli_usage_error("--at takes " UTC_FORMS ", not %s", moment);
}

static enum status verify(const char *path)
{
    static struct meter meter;
    struct verdict verdict;
    struct buffer report = {0};
    struct error error;

    meter = meter_start("verifying");
    settings.progress = &meter.progress;

    const bool done = verify_file(path, &limits, &settings, &verdict, &error);
    const enum status status = verdict_passes(&verdict) ? STATUS_OK : STATUS_INVALID;

    meter_clear(&meter);
    if (done)
        (json ? verdict_format_json : verdict_format_text)(&report, &verdict, path);
    cli_write(buffer_text(&report), report.length);
    buffer_free(&report);
    verdict_free(&verdict);
    return done ? status : cli_report(&error);
}

static enum status verify_all(const char *const *paths, size_t count)
{
    struct error error;
    struct trust *trust = integrity_only ? NULL : trust_open(&trusted, &error);
    enum status status = STATUS_OK;

    if (!trust && !integrity_only)
        return cli_report(&error);
    settings.trust = trust;
    for (size_t i = 0; i < count; i++)
        status = status_worst(status, verify(paths[i]));
    trust_close(trust);
    return status;
}

int main(int argc, char **argv)
{
    static const char *const standard_input[] = {"-"};
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const char *const *paths = operands.count ? (const char *const *)operands.items : standard_input;
    const size_t count = operands.count ? operands.count : 1;
    struct error error;

    check_usage(paths, count);
    if (!xmldsig_start(&error))
        return cli_finish(cli_report(&error));

    const enum status status = verify_all(paths, count);

    xmldsig_stop();
    return cli_finish(status);
}
