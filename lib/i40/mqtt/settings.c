#include "i40/mqtt/settings.h"

#include "base/encoding.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/setting.h"
#include "base/text.h"
#include "i40/reader.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
    MAX_PASSWORD_BYTES = 65535,
    MIN_KEEPALIVE_MS = 5000, /* the least that libmosquitto takes */
    MAX_KEEPALIVE_MS = 65535000,
    MAX_MESSAGE_LIMIT = 255 * 1024 * 1024, /* an MQTT packet holds 256M */
};

struct broker_options broker_options(struct broker_settings *settings)
{
    *settings =
        (struct broker_settings){.qos = 1, .keepalive = 30000, .message_limit = DEFAULT_MESSAGE_LIMIT};
    return (struct broker_options){{
        {"broker", "URL", "mqtt[s]://HOST[:PORT] ($I40_BROKER, or localhost)", .text = &settings->url},
        {"id", "ID", "the id of this party ($I40_ID)", .text = &settings->id},
        {"user", "NAME", "log in; the password is $I40_PASSWORD", .text = &settings->user},
        {"password-file", "FILE", "or the first line of this file", .text = &settings->password_file},
        {"cafile", "FILE", "trust these authorities, not the system's", .text = &settings->ca_file,
         .alias = "ca"},
        {"cert", "FILE", "client certificate", .text = &settings->certificate_file},
        {"key", "FILE", "its private key", .text = &settings->key_file},
        {"qos", "0|1|2", "quality of service (default 1)", .choice = &settings->qos},
        {"mqtt", "auto|5|3.1.1", "protocol version (auto: 5 if the broker has it)",
         .choice = &settings->version},
        {"keepalive", "T", "how often the link is checked (default 30)",
         .milliseconds = &settings->keepalive},
        {"max-size", "SIZE", "skip larger messages (default 1M)", .size = &settings->message_limit},
        {"wait-for-broker", .help = "keep trying if it is absent at the start",
         .flag = &settings->wait_for_broker},
    }};
}

static bool parse_url(struct broker_settings *settings, struct error *error)
{
    const char *url = settings->url;

    /* The address is not repeated here: it may hold a password. */
    if (strchr(url, '@'))
        return error_set(error, STATUS_UNUSABLE,
                         "the broker's address must not hold a login; use --user, and I40_PASSWORD or "
                         "--password-file");
    if (text_starts_with(url, "ws://") || text_starts_with(url, "wss://"))
        return error_set(error, STATUS_UNUSABLE,
                         "WebSockets are not supported; use the broker's mqtt:// or mqtts:// listener");
    settings->tls = text_starts_with(url, "mqtts://");
    if (!settings->tls && !text_starts_with(url, "mqtt://"))
        return error_set(error, STATUS_UNUSABLE,
                         "the broker %s must start with mqtt:// or mqtts://, as in mqtt://%.200s",
                         quote(url).text, strstr(url, "://") ? strstr(url, "://") + strlen("://") : url);

    const char *authority = strstr(url, "//") + 2;
    const bool bracketed = *authority == '[' && strchr(authority, ']');
    const size_t host_length = strcspn(authority + bracketed, bracketed ? "]" : ":/");
    const char *rest = authority + host_length + (bracketed ? 2 : 0);
    char *suffix = xstrndup(rest, strlen(rest) - text_ends_with(rest, "/"));
    uint64_t port = settings->tls ? TLS_PORT : PLAIN_PORT;
    const bool well_formed = !*suffix || (*suffix == ':' && parse_count(suffix + 1, &port));

    free(suffix);
    if (!host_length || !well_formed || !port || port > UINT16_MAX)
        return error_set(error, STATUS_UNUSABLE,
                         "the broker %s is not mqtt[s]://HOST[:PORT], with a port from 1 to 65535",
                         quote(url).text);
    settings->host = xstrndup(authority + bracketed, host_length);
    settings->port = (int)port;
    settings->address = xasprintf("%.*s:%d", (int)(rest - authority), authority, settings->port);
    return true;
}

static bool read_password(struct broker_settings *settings, struct error *error)
{
    struct input *file = input_open(settings->password_file, error);
    struct input *decoded = file ? input_as_utf8(file, error) : NULL;
    struct buffer text = {0};

    if (decoded && input_read_all(decoded, MAX_PASSWORD_BYTES, &text, error))
        settings->password = xstrndup(buffer_text(&text), strcspn(buffer_text(&text), "\r\n"));
    input_close(decoded);
    input_close(file);
    buffer_free(&text);
    return settings->password != NULL;
}

static bool check_combinations(const struct broker_settings *settings, struct error *error)
{
    if (!settings->certificate_file != !settings->key_file)
        return error_set(error, STATUS_UNUSABLE, "--cert and --key go together");
    if ((settings->ca_file || settings->certificate_file) && !settings->tls)
        return error_set(error, STATUS_UNUSABLE,
                         "--cafile, --cert and --key need an mqtts:// broker; mqtt:// is not encrypted");
    return !settings->password_file || settings->user ||
           error_set(error, STATUS_UNUSABLE, "--password-file needs --user");
}

bool broker_settings_check(struct broker_settings *settings, struct error *error)
{
    const char *url = setting("I40_BROKER");

    if (!settings->url)
        settings->url = url ? url : "mqtt://localhost:1883";
    if (!settings->id)
        settings->id = setting("I40_ID");
    if (settings->keepalive < MIN_KEEPALIVE_MS || settings->keepalive > MAX_KEEPALIVE_MS)
        return error_set(error, STATUS_UNUSABLE, "--keepalive must be from 5 to 65535 seconds");
    if (!settings->message_limit || settings->message_limit > MAX_MESSAGE_LIMIT)
        return error_set(error, STATUS_UNUSABLE, "--max-size must be from 1 to 255M");
    return parse_url(settings, error) && check_combinations(settings, error);
}

bool broker_settings_load(struct broker_settings *settings, struct error *error)
{
    const char *const files[] = {settings->ca_file, settings->certificate_file, settings->key_file};
    /* An empty password is one too. */
    const char *password = getenv("I40_PASSWORD");

    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] && faccessat(AT_FDCWD, files[i], R_OK, AT_EACCESS) != 0)
            return error_from_errno(error, "cannot open %s", files[i]);
    if (settings->password_file)
        return read_password(settings, error);
    if (password && settings->user)
        settings->password = xstrdup(password);
    return true;
}

void broker_settings_free(struct broker_settings *settings)
{
    free(settings->host);
    free(settings->address);
    free(settings->password);
}
