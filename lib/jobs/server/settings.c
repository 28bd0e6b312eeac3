#include "jobs/server/settings.h"

#include "base/setting.h"
#include "base/text.h"
#include "jobs/server/url.h"

enum { MOST_JOBS = 64, MOST_RETRIES = 100 };

struct server_options server_options(struct server_settings *settings)
{
    settings->jobs = 8;
    settings->retries = 4;
    settings->timeout = 60 * INT64_C(1000);
    settings->reply_limit = UINT64_C(256) << 20;
    return (struct server_options){{
        {"server", "URL", "the base below which /shells stands ($AAS_SERVER)",
         .text = &settings->urls[KIND_SHELL]},
        {"submodel-server", "URL", "that of /submodels, if it runs apart",
         .text = &settings->urls[KIND_SUBMODEL]},
        {"concept-server", "URL", "that of /concept-descriptions", .text = &settings->urls[KIND_CONCEPT]},
        {"token-file", "FILE", "a bearer token, in place of $AAS_TOKEN", .text = &settings->token_file},
        {"user", "NAME", "log in; the password is $AAS_PASSWORD", .text = &settings->user},
        {"password-file", "FILE", "or the first line of this file", .text = &settings->password_file},
        {"token-url", "URL", "get tokens there, by OAuth 2 client credentials", .text = &settings->token_url},
        {"client-id", "ID", "as this client, with $AAS_CLIENT_SECRET", .text = &settings->client_id},
        {"client-secret-file", "FILE", "or the first line of this file",
         .text = &settings->client_secret_file},
        {"scope", "TEXT", "for this scope", .text = &settings->scope},
        {"header", "TEXT", "also send 'Name: value'; repeatable", .list = &settings->headers},
        {"header-file", "FILE", "likewise each line, for secret ones", .text = &settings->header_file},
        {"cafile", "FILE", "trust these authorities, not the system's", .text = &settings->ca_file,
         .alias = "ca"},
        {"cert", "FILE", "client certificate", .text = &settings->certificate_file},
        {"key", "FILE", "its private key", .text = &settings->key_file},
        {"jobs", "N", "calls at once (default 8)", 'j', .count = &settings->jobs},
        {"retries", "N", "further tries of a call (default 4)", .count = &settings->retries},
        {"timeout", "T", "time limit of a call (default 60)", .milliseconds = &settings->timeout},
        {"max-reply", "SIZE", "most bytes of JSON in a reply (default 256M)", .size = &settings->reply_limit},
    }};
}

/* The URL is not repeated, since it may hold a password. */
static bool check_url(const char *url, const char *option, bool may_have_query, struct error *error)
{
    const char *fault = url_fault(url, may_have_query);

    return !fault || error_set(error, STATUS_UNUSABLE, "the URL of %s %s", option, fault);
}

static bool check_urls(struct server_settings *settings, struct error *error)
{
    static const char *const options[] = {"--server", "--submodel-server", "--concept-server"};
    bool has_tls = settings->token_url && url_is_encrypted(settings->token_url);

    if (!settings->urls[KIND_SHELL])
        settings->urls[KIND_SHELL] = setting("AAS_SERVER");
    if (!settings->urls[KIND_SHELL])
        return error_set(error, STATUS_UNUSABLE, "name the server with --server or AAS_SERVER");
    for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
        if (!settings->urls[kind])
            settings->urls[kind] = settings->urls[KIND_SHELL];
        if (!check_url(settings->urls[kind], options[kind], false, error))
            return false;
        has_tls = has_tls || url_is_encrypted(settings->urls[kind]);
    }
    if ((settings->ca_file || settings->certificate_file) && !has_tls)
        return error_set(error, STATUS_UNUSABLE,
                         "--cafile, --cert and --key need an https:// server; http:// is not encrypted");
    return !settings->token_url || check_url(settings->token_url, "--token-url", true, error);
}

static const char *wrong_combination(const struct server_settings *settings)
{
    if (!settings->certificate_file != !settings->key_file)
        return "--cert and --key go together";
    if (settings->password_file && !settings->user)
        return "--password-file needs --user";
    if (settings->user && strchr(settings->user, ':'))
        return "--user takes only a name; put the password into AAS_PASSWORD or --password-file";
    if (!settings->token_url != !settings->client_id)
        return "--token-url and --client-id go together";
    if ((settings->client_secret_file || settings->scope) && !settings->token_url)
        return "--client-secret-file and --scope need --token-url";
    if (!!settings->token_file + !!settings->user + !!settings->token_url > 1)
        return "choose one of --token-file, --user and --token-url";
    return NULL;
}

bool server_settings_check(struct server_settings *settings, struct error *error)
{
    const char *wrong = wrong_combination(settings);

    if (wrong)
        return error_set(error, STATUS_UNUSABLE, "%s", wrong);
    if (!settings->jobs || settings->jobs > MOST_JOBS)
        return error_set(error, STATUS_UNUSABLE, "--jobs must be from 1 to %d", MOST_JOBS);
    if (settings->retries > MOST_RETRIES)
        return error_set(error, STATUS_UNUSABLE, "--retries must be at most %d", MOST_RETRIES);
    if (!settings->timeout || !settings->reply_limit)
        return error_set(error, STATUS_UNUSABLE, "--timeout and --max-reply must be above 0");
    return check_urls(settings, error);
}
