#include "jobs/server/oauth.h"

#include "base/clock.h"
#include "base/escape.h"
#include "jobs/server/http.h"
#include "jobs/server/reply.h"
#include "jobs/server/url.h"

enum { GRANT_LIMIT = 1024 * 1024, LONGEST_LIFETIME_SECONDS = 365 * 24 * 3600, EARLY_PERCENT = 80 };

/* Every server must take the first; some are set up for the second alone. */
enum login { LOGIN_IN_HEADER, LOGIN_IN_FORM };

struct renewal {
    struct client *client;
    struct credentials own; /* the endpoint gets neither the old token nor the user's headers */
    struct buffer id;       /* these two are form-encoded */
    struct buffer secret;
    struct spool form;
};

static bool ask(void *context, struct call *call, struct error *error)
{
    struct renewal *renewal = context;
    const struct server_settings *settings = renewal->client->settings;
    struct buffer *form = &renewal->form.tail;

    (void)error;
    buffer_clear(form);
    buffer_add_text(form, "grant_type=client_credentials");
    if (settings->scope) {
        buffer_add_text(form, "&scope=");
        escape_percent(form, settings->scope, "");
    }
    if (call->stage == LOGIN_IN_FORM) {
        buffer_clear(&renewal->own.authorization);
        buffer_printf(form, "&client_id=%s&client_secret=%s", buffer_text(&renewal->id),
                      buffer_text(&renewal->secret));
    }
    buffer_clear(&call->url);
    buffer_add_text(&call->url, settings->token_url);
    call->request = (struct request){.method = METHOD_POST,
                                     .body = extent_of(&renewal->form),
                                     .body_type = "application/x-www-form-urlencoded",
                                     .reply_limit = GRANT_LIMIT};
    return true;
}

static bool take_token(void *context, struct call *call, struct error *error)
{
    struct renewal *renewal = context;
    struct client *client = renewal->client;
    struct buffer token = {0};
    uint64_t lifetime = 0;

    if ((call->status == HTTP_BAD_REQUEST || call->status == HTTP_UNAUTHORIZED) &&
        call->stage == LOGIN_IN_HEADER) {
        call->stage = LOGIN_IN_FORM;
        return ask(context, call, error);
    }
    if (!call_succeeded(call))
        return error_set(error, STATUS_UNUSABLE, "%s; see to --client-id and its secret",
                         reply_answer(call, &renewal->own).text);

    const bool done = reply_token(extent_of(&call->reply), &token, &lifetime, error) &&
                      (credentials_use_token(client->credentials, token.data) ||
                       error_set(error, STATUS_UNUSABLE, "the token has a control character"));

    client->renewal_due = lifetime && lifetime < LONGEST_LIFETIME_SECONDS
                              ? steady_clock() + (int64_t)lifetime * 1000 * EARLY_PERCENT / 100
                              : NEVER;
    buffer_free(&token);
    return done;
}

bool oauth_renew(struct client *client, struct error *error)
{
    const struct string_list *secrets = &client->credentials->secrets;
    struct renewal renewal = {.client = client};
    struct http http;

    for (size_t i = 0; i < secrets->count; i++)
        string_list_add(&renewal.own.secrets, secrets->items[i]);
    escape_percent(&renewal.id, client->settings->client_id, "");
    escape_percent(&renewal.secret, client->credentials->client_secret, "");
    credentials_use_login(&renewal.own, buffer_text(&renewal.id), buffer_text(&renewal.secret));

    const bool done =
        http_open(&http, (struct client){.settings = client->settings, .credentials = &renewal.own}, error) &&
        http_run(&http, &(struct batch){NULL, 1, &renewal, ask, take_token}, error);

    http_close(&http);
    credentials_free(&renewal.own);
    buffer_free(&renewal.id);
    buffer_free(&renewal.secret);
    spool_free(&renewal.form);
    return done || error_add_context(error, "cannot get a token from --token-url");
}
