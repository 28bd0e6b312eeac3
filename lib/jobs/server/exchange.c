#include "jobs/server/exchange.h"

#include "base/clock.h"
#include "base/random.h"
#include "jobs/server/reply.h"
#include "jobs/server/url.h"

#include <stdlib.h>

enum {
    MOST_REDIRECTS = 5,
    MOST_RENEWALS = 3,
    FIRST_DELAY_MS = 200,
    MOST_DOUBLINGS = 7,
    LONGEST_WAIT_SECONDS = 120,
    SLOWEST_BYTES_PER_MS = 10,
};

void exchange_begin(struct exchange *exchange)
{
    exchange->attempts = (struct attempts){0};
    exchange->due = 0;
    buffer_clear(&exchange->location);
}

static const char *first_url(const struct exchange *exchange)
{
    return buffer_text(exchange->attempts.asks_for_result ? &exchange->call.result_url : &exchange->call.url);
}

static const char *present_url(const struct exchange *exchange)
{
    return exchange->location.length ? exchange->location.data : first_url(exchange);
}

static bool only_fetches(const struct exchange *exchange)
{
    return exchange->call.request.method == METHOD_GET || exchange->attempts.asks_for_result ||
           exchange->attempts.fetches;
}

/* Names only the origin, since the rest of a redirect's URL may be a secret. */
static enum outcome fail(const struct exchange *exchange, const struct client *client, struct error *error,
                         const char *format, ...) PRINTF_LIKE(4, 5);

static enum outcome fail(const struct exchange *exchange, const struct client *client, struct error *error,
                         const char *format, ...)
{
    char *origin = url_origin(present_url(exchange));
    struct buffer text = {0};
    struct buffer censored = {0};
    va_list arguments;

    buffer_printf(&text, "%s: ", origin ? origin : "the server");
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    credentials_add_censored(client->credentials, &censored, text.data);
    error_set(error, STATUS_UNUSABLE, "%s", censored.data);
    buffer_free(&censored);
    buffer_free(&text);
    free(origin);
    return OUTCOME_FAILED;
}

bool exchange_open_transfer(struct exchange *exchange, struct client *client, struct error *error)
{
    const struct request *request = &exchange->call.request;
    const struct request fetch = {.method = METHOD_GET, .wants_file = request->wants_file};

    if (client->renew && steady_clock() >= client->renewal_due) {
        if (!client->renew(client, error))
            return false;
        client->token_number++;
    }
    transfer_open(&exchange->transfer, &exchange->call, only_fetches(exchange) ? &fetch : request,
                  present_url(exchange), client->settings,
                  exchange->attempts.is_abroad ? NULL : client->credentials);
    exchange->token_number = client->token_number;
    exchange->started = exchange->last_moved = steady_clock();
    exchange->moved = 0;
    return true;
}

/* Each byte earns time, so that one limit suits a shell and a film, and still ends a trickle. */
bool exchange_watch(struct exchange *exchange, const struct client *client, int64_t now, struct error *error)
{
    const int64_t timeout = client->settings->timeout;

    if (exchange->moved != exchange->transfer.moved)
        exchange->last_moved = now;
    exchange->moved = exchange->transfer.moved;
    if (now <= timeout + earlier(exchange->last_moved,
                                 exchange->started + (int64_t)(exchange->moved / SLOWEST_BYTES_PER_MS)))
        return true;
    fail(exchange, client, error,
         "timed out: no whole reply within %g s; if the server is that slow, raise --timeout",
         (double)timeout / 1000);
    return false;
}

static enum outcome start_over(struct exchange *exchange, bool asks_for_result)
{
    exchange->attempts = (struct attempts){.retries = exchange->attempts.retries,
                                           .renewals = exchange->attempts.renewals,
                                           .asks_for_result = asks_for_result};
    buffer_clear(&exchange->location);
    return OUTCOME_GOES_ON;
}

static enum outcome retry(struct exchange *exchange, struct client *client, const char *cause,
                          struct error *error)
{
    const unsigned retries = exchange->attempts.retries++;
    const int64_t delay = (int64_t)FIRST_DELAY_MS << (retries < MOST_DOUBLINGS ? retries : MOST_DOUBLINGS);
    const int64_t now = steady_clock();
    curl_off_t asked = 0;

    curl_easy_getinfo(exchange->transfer.handle, CURLINFO_RETRY_AFTER, &asked);
    if (retries >= client->settings->retries)
        return fail(exchange, client, error, "%s; gave up after %u %s (--retries)", cause, retries + 1,
                    retries ? "tries" : "try");
    if (asked > LONGEST_WAIT_SECONDS)
        return fail(exchange, client, error,
                    "%s, and asks to wait %lld s, which is more than %d; try again then", cause,
                    (long long)asked, LONGEST_WAIT_SECONDS);
    if (asked > 0)
        client->quiet_until = later(client->quiet_until, now + asked * 1000 + 1);
    exchange->due = now + delay / 2 + (int64_t)(random_bits() % (uint64_t)delay);
    return start_over(exchange, exchange->call.result_url.length > 0);
}

static bool may_pass(long status)
{
    return status == HTTP_TOO_MANY || (status >= HTTP_BAD_GATEWAY && status <= HTTP_GATEWAY_TIMEOUT);
}

static bool is_dropped(CURLcode result)
{
    return result == CURLE_GOT_NOTHING || result == CURLE_SEND_ERROR || result == CURLE_RECV_ERROR ||
           result == CURLE_PARTIAL_FILE || result == CURLE_SEND_FAIL_REWIND || result == CURLE_HTTP2 ||
           result == CURLE_HTTP2_STREAM;
}

static enum outcome judge_breakdown(struct exchange *exchange, struct client *client, CURLcode result,
                                    struct error *error)
{
    const char *said = exchange->transfer.cause;
    const char *cause = result == CURLE_SEND_FAIL_REWIND ? "the connection ended without a reply"
                        : *said                          ? said
                                                         : curl_easy_strerror(result);

    /* TLS 1.3 tells of a refused client certificate only when the reply is read. */
    if (strstr(cause, "alert") && (strstr(cause, "certificate") || strstr(cause, "unknown ca")))
        return fail(exchange, client, error, "%s; see to --cert and --key", cause);
    /* A server that was there may be restarting; one that never was is a wrong address. */
    if (is_dropped(result) ||
        (client->has_been_answered && (result == CURLE_COULDNT_CONNECT || result == CURLE_SSL_CONNECT_ERROR)))
        return retry(exchange, client, cause, error);
    return fail(
        exchange, client, error, "%s%s", cause,
        result == CURLE_PEER_FAILED_VERIFICATION
            ? "; see that the certificate is for this host, and name a private authority with --cafile"
            : "");
}

static enum outcome redirect(struct exchange *exchange, const struct client *client, const char *target,
                             struct error *error)
{
    struct attempts *attempts = &exchange->attempts;
    char *origin = url_origin(target);
    enum outcome outcome = OUTCOME_GOES_ON;

    attempts->is_abroad = attempts->is_abroad || !urls_share_origin(first_url(exchange), target);
    if (++attempts->redirects > MOST_REDIRECTS)
        outcome = fail(exchange, client, error, "more than %d redirects in a row", MOST_REDIRECTS);
    else if (!origin)
        outcome = fail(exchange, client, error, "it redirects to something other than HTTP");
    else if (url_is_encrypted(present_url(exchange)) && !url_is_encrypted(target))
        outcome = fail(exchange, client, error, "it redirects to %s, which is not encrypted", origin);
    else if (attempts->is_abroad && !only_fetches(exchange))
        outcome = fail(exchange, client, error,
                       "it redirects a write to %s; name that server, if it is to have the data", origin);
    attempts->fetches = attempts->fetches || exchange->call.status == HTTP_SEE_OTHER;
    buffer_clear(&exchange->location);
    buffer_add_text(&exchange->location, target);
    free(origin);
    return outcome;
}

static enum outcome judge_login(struct exchange *exchange, struct client *client, struct error *error)
{
    const struct credentials *credentials = client->credentials;
    const bool is_abroad = exchange->attempts.is_abroad;

    if (client->renew && !is_abroad) {
        /* Another call may have renewed it since this one set out. */
        if (exchange->token_number == client->token_number)
            client->renewal_due = 0;
        if (exchange->attempts.renewals++ < MOST_RENEWALS)
            return OUTCOME_GOES_ON;
    }
    return fail(exchange, client, error, "%s; %s", reply_answer(&exchange->call, credentials).text,
                is_abroad ? "a redirect led there, and credentials do not follow one to another origin"
                : credentials->authorization.length || credentials->headers.count
                    ? "it does not accept the credentials"
                    : "log in with AAS_TOKEN, --user or --token-url");
}

enum outcome exchange_judge(struct exchange *exchange, struct client *client, CURLcode result,
                            struct error *error)
{
    struct call *call = &exchange->call;
    const char *target = NULL;
    long tunnel_status = 0;

    if (exchange->transfer.fault.status) {
        *error = exchange->transfer.fault;
        return OUTCOME_FAILED;
    }
    curl_easy_getinfo(exchange->transfer.handle, CURLINFO_RESPONSE_CODE, &call->status);
    curl_easy_getinfo(exchange->transfer.handle, CURLINFO_HTTP_CONNECTCODE, &tunnel_status);
    if (call->status == HTTP_PROXY_LOGIN || tunnel_status == HTTP_PROXY_LOGIN)
        return fail(exchange, client, error, "the proxy answers 407; put its login into the proxy variable");
    /* libcurl reports a refused tunnel as it does a dropped connection. */
    if (tunnel_status >= HTTP_BAD_REQUEST && !may_pass(tunnel_status))
        return fail(exchange, client, error,
                    "the proxy answers %ld; if the host is to be reached directly, name it in no_proxy",
                    tunnel_status);
    /* A server may refuse an upload, and hang up before its end. */
    if (result != CURLE_OK && !call->is_cut && call->status < HTTP_BAD_REQUEST)
        return judge_breakdown(exchange, client, result, error);
    client->has_been_answered = true;
    curl_easy_getinfo(exchange->transfer.handle, CURLINFO_REDIRECT_URL, &target);
    if (target)
        return redirect(exchange, client, target, error);
    if (may_pass(call->status))
        return retry(exchange, client, reply_answer(call, client->credentials).text, error);
    /* A token endpoint's refusal is for its caller to judge. */
    if (call->status == HTTP_UNAUTHORIZED && (call->result_url.length || call->request.method != METHOD_POST))
        return judge_login(exchange, client, error);
    return exchange->attempts.asks_for_result && !call_succeeded(call) ? start_over(exchange, false)
                                                                       : OUTCOME_ANSWERED;
}

void exchange_free(struct exchange *exchange)
{
    buffer_free(&exchange->call.url);
    buffer_free(&exchange->call.result_url);
    spool_free(&exchange->call.reply);
    buffer_free(&exchange->location);
}
