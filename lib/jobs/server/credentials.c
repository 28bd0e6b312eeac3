#include "jobs/server/credentials.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "base/setting.h"
#include "base/text.h"
#include "jobs/server/url.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

/* To hide shorter texts would garble messages, and so give them away. */
enum { SECRET_FILE_LIMIT = 64 * 1024, SHORTEST_SECRET = 4 };

void credentials_add_secret(struct credentials *credentials, const char *secret)
{
    if (strlen(secret) >= SHORTEST_SECRET && !string_list_has(&credentials->secrets, secret))
        string_list_add(&credentials->secrets, secret);
}

void credentials_add_censored(const struct credentials *credentials, struct buffer *out, const char *text)
{
    while (*text) {
        size_t longest = 0;

        for (size_t i = 0; i < credentials->secrets.count; i++) {
            const char *secret = credentials->secrets.items[i];

            if (*secret == *text && text_starts_with(text, secret) && strlen(secret) > longest)
                longest = strlen(secret);
        }
        buffer_add(out, longest ? "***" : text, longest ? 3 : 1);
        text += longest ? longest : 1;
    }
}

static bool fits_header(const char *text)
{
    for (; *text; text++)
        if (((unsigned char)*text < ' ' && *text != '\t') || *text == 0x7F)
            return false;
    return true;
}

bool credentials_use_token(struct credentials *credentials, const char *token)
{
    size_t length = strlen(token);
    const char *start = text_trim(token, &length);
    char *bare = xstrndup(start, length);
    const bool fits = length && fits_header(bare);

    if (fits) {
        credentials_add_secret(credentials, bare);
        buffer_clear(&credentials->authorization);
        buffer_printf(&credentials->authorization, "Authorization: Bearer %s", bare);
    }
    free(bare);
    return fits;
}

void credentials_use_login(struct credentials *credentials, const char *user, const char *password)
{
    static const char start[] = "Authorization: Basic ";
    char *login = xasprintf("%s:%s", user, password);

    buffer_clear(&credentials->authorization);
    buffer_add_text(&credentials->authorization, start);
    add_base64(&credentials->authorization, login);
    credentials_add_secret(credentials, password);
    credentials_add_secret(credentials, credentials->authorization.data + strlen(start));
    free(login);
}

static char *read_text(const char *path, struct error *error)
{
    struct input *file = input_open(path, error);
    struct input *decoded = file ? input_as_utf8(file, error) : NULL;
    struct buffer text = {0};
    const bool done = decoded && input_read_all(decoded, SECRET_FILE_LIMIT, &text, error);

    input_close(decoded);
    input_close(file);
    if (done)
        return buffer_release(&text);
    error->status = STATUS_UNUSABLE;
    buffer_free(&text);
    return NULL;
}

/* The first line of the file, or else the variable. */
static char *read_secret(const char *path, const char *option, const char *variable, struct error *error)
{
    const char *value = getenv(variable);

    if (!path && value)
        return xstrdup(value);
    if (!path) {
        error_set(error, STATUS_UNUSABLE, "set %s, or name a file with %s", variable, option);
        return NULL;
    }

    char *text = read_text(path, error);

    if (text)
        text[strcspn(text, "\r\n")] = '\0';
    return text;
}

static bool load_login(struct credentials *credentials, const struct server_settings *settings,
                       struct error *error)
{
    char *password = read_secret(settings->password_file, "--password-file", "AAS_PASSWORD", error);
    const bool done = password != NULL;

    if (done)
        credentials_use_login(credentials, settings->user, password);
    free(password);
    return done;
}

static bool load_token(struct credentials *credentials, const char *path, struct error *error)
{
    char *token = read_secret(path, "--token-file", "AAS_TOKEN", error);
    const bool done =
        token && (credentials_use_token(credentials, token) ||
                  error_set(error, STATUS_UNUSABLE, "the token in %s is empty, or has a control character",
                            path ? path : "AAS_TOKEN"));

    free(token);
    return done;
}

static bool has_authorization(const struct string_list *headers)
{
    for (size_t i = 0; i < headers->count; i++)
        if (strncasecmp(headers->items[i], "Authorization:", strlen("Authorization:")) == 0)
            return true;
    return false;
}

static bool load_authorization(struct credentials *credentials, const struct server_settings *settings,
                               struct error *error)
{
    /* Of two such headers a server takes either, or neither. */
    if (has_authorization(&credentials->headers))
        return !(settings->user || settings->token_url || settings->token_file) ||
               error_set(error, STATUS_UNUSABLE,
                         "an Authorization header does not go with --token-file, --user or --token-url");
    if (settings->user)
        return load_login(credentials, settings, error);
    if (!settings->token_url)
        return (!settings->token_file && !setting("AAS_TOKEN")) ||
               load_token(credentials, settings->token_file, error);
    credentials->client_secret =
        read_secret(settings->client_secret_file, "--client-secret-file", "AAS_CLIENT_SECRET", error);
    if (credentials->client_secret)
        credentials_add_secret(credentials, credentials->client_secret);
    return credentials->client_secret != NULL;
}

static bool add_header(struct credentials *credentials, const char *header, const char *origin,
                       struct error *error)
{
    const char *colon = header;

    while (is_letter(*colon) || is_digit(*colon) || (*colon && strchr("!#$%&'*+-.^_`|~", *colon)))
        colon++;
    if (colon == header || *colon != ':' || text_is_blank(colon + 1, strlen(colon + 1)) ||
        !fits_header(colon))
        return error_set(error, STATUS_UNUSABLE, "%s: a header is one line of the form 'Name: value'",
                         origin);
    string_list_add(&credentials->headers, header);
    credentials_add_secret(credentials, colon + 1 + strspn(colon + 1, " \t"));
    /* The key in "Authorization: ApiKey KEY". */
    if (strrchr(colon, ' '))
        credentials_add_secret(credentials, strrchr(colon, ' ') + 1);
    return true;
}

static bool load_headers(struct credentials *credentials, const struct server_settings *settings,
                         struct error *error)
{
    char *text = settings->header_file ? read_text(settings->header_file, error) : NULL;
    bool going = text || !settings->header_file;

    for (char *rest = text, *line; going && (line = strsep(&rest, "\r\n"));)
        going =
            text_is_blank(line, strlen(line)) || add_header(credentials, line, settings->header_file, error);
    for (size_t i = 0; going && i < settings->headers.count; i++)
        going = add_header(credentials, settings->headers.items[i], "--header", error);
    free(text);
    return going;
}

/* libcurl repeats a proxy's URL where it cannot parse it. */
static void hide_proxy_logins(struct credentials *credentials)
{
    for (const char *const *name =
             WORDS("http_proxy", "https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY");
         *name; name++) {
        const char *url = setting(*name);
        const char *end = url ? strrchr(url, '@') : NULL;

        if (end) {
            char *login = xstrndup(url, (size_t)(end - url));

            credentials_add_secret(credentials, login);
            if (strchr(login, ':'))
                credentials_add_secret(credentials, strrchr(login, ':') + 1);
            free(login);
        }
    }
}

bool credentials_load(struct credentials *credentials, const struct server_settings *settings,
                      struct error *error)
{
    const char *const files[] = {settings->ca_file, settings->certificate_file, settings->key_file};

    *credentials = (struct credentials){0};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] && faccessat(AT_FDCWD, files[i], R_OK, AT_EACCESS) != 0)
            return error_from_errno(error, "cannot open %s", files[i]);
    hide_proxy_logins(credentials);
    return load_headers(credentials, settings, error) && load_authorization(credentials, settings, error);
}

void credentials_free(struct credentials *credentials)
{
    buffer_free(&credentials->authorization);
    string_list_free(&credentials->headers);
    string_list_free(&credentials->secrets);
    free(credentials->client_secret);
}
