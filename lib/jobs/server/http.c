#include "jobs/server/http.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>

enum { TICK_MS = 100, LARGE_TRANSFER = 8 * 1000 * 1000 };

struct run {
    struct http *http;
    const struct batch *batch;
    struct exchange *exchanges; /* one is idle where its call has no method */
    size_t width;
    size_t started;
    size_t finished;
};

bool http_open(struct http *http, struct client client, struct error *error)
{
    *http = (struct http){.client = client};
    if (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK)
        http->multi = curl_multi_init();
    if (!http->multi)
        return error_set(error, STATUS_UNUSABLE, "cannot start libcurl");
    /* By default the pool shrinks with the calls under way, and so between two batches. */
    curl_multi_setopt(http->multi, CURLMOPT_MAXCONNECTS, (long)(client.settings->jobs * (KIND_COUNT + 1)));
    return true;
}

void http_close(struct http *http)
{
    if (http->multi) {
        curl_multi_cleanup(http->multi);
        curl_global_cleanup();
    }
}

static void go_on(struct run *run, struct exchange *exchange)
{
    if (exchange->call.request.method)
        exchange_begin(exchange);
    else
        run->finished++;
}

static bool attend(struct run *run, struct exchange *exchange, int64_t now, struct error *error)
{
    struct client *client = &run->http->client;
    struct call *call = &exchange->call;

    if (exchange->transfer.handle)
        return true;
    while (!call->request.method && run->started < run->batch->count) {
        call->index = run->started++;
        call->stage = 0;
        if (!run->batch->start(run->batch->context, call, error))
            return false;
        go_on(run, exchange);
    }
    if (!call->request.method || now < later(exchange->due, client->quiet_until))
        return true;
    if (!exchange_open_transfer(exchange, client, error))
        return false;
    curl_easy_setopt(exchange->transfer.handle, CURLOPT_PRIVATE, exchange);
    if (curl_multi_add_handle(run->http->multi, exchange->transfer.handle))
        out_of_memory();
    return true;
}

static void end_transfer(struct run *run, struct exchange *exchange)
{
    curl_multi_remove_handle(run->http->multi, exchange->transfer.handle);
    transfer_close(&exchange->transfer);
}

static bool conclude(struct run *run, const CURLMsg *message, struct error *error)
{
    void *owner = NULL;

    curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &owner);

    struct exchange *exchange = owner;
    const enum outcome outcome = exchange_judge(exchange, &run->http->client, message->data.result, error);

    end_transfer(run, exchange);
    if (outcome != OUTCOME_ANSWERED)
        return outcome == OUTCOME_GOES_ON;
    exchange->call.request.method = METHOD_NONE;
    if (!run->batch->finish(run->batch->context, &exchange->call, error))
        return false;
    spool_free(&exchange->call.reply);
    go_on(run, exchange);
    return true;
}

/* Counts calls, and then the bytes of the last ones if they are large. */
static bool show_progress(const struct run *run, struct error *error)
{
    struct progress *progress = run->batch->things ? run->http->client.settings->progress : NULL;
    uint64_t moved = 0;
    uint64_t size = 0;

    if (!progress)
        return true;
    for (size_t i = 0; run->started == run->batch->count && i < run->width; i++)
        if (run->exchanges[i].transfer.handle) {
            moved += run->exchanges[i].transfer.moved;
            size += transfer_size(&run->exchanges[i].transfer);
        }

    const bool counts_bytes = size >= LARGE_TRANSFER && moved < size;

    progress_begin(progress, counts_bytes ? size : run->batch->count);
    progress->things = counts_bytes ? NULL : run->batch->things;
    return progress_advance(progress, counts_bytes ? moved : run->finished, error);
}

static bool take_turn(struct run *run, struct error *error)
{
    CURLM *multi = run->http->multi;
    const int64_t now = steady_clock();
    bool has_concluded = false;
    int count = 0;

    for (size_t i = 0; i < run->width; i++)
        if (!attend(run, &run->exchanges[i], now, error))
            return false;

    CURLMcode code = curl_multi_perform(multi, &count);

    for (const CURLMsg *message; (message = curl_multi_info_read(multi, &count)); has_concluded = true)
        if (!conclude(run, message, error))
            return false;
    for (size_t i = 0; i < run->width; i++)
        if (run->exchanges[i].transfer.handle &&
            !exchange_watch(&run->exchanges[i], &run->http->client, now, error))
            return false;
    if (!code && !has_concluded && run->finished < run->batch->count)
        code = curl_multi_poll(multi, NULL, 0, TICK_MS, NULL);
    return code ? error_set(error, STATUS_UNUSABLE, "libcurl fails: %s", curl_multi_strerror(code))
                : show_progress(run, error);
}

bool http_run(struct http *http, const struct batch *batch, struct error *error)
{
    const size_t jobs = (size_t)http->client.settings->jobs;
    struct run run = {http, batch, .width = batch->count < jobs ? batch->count : jobs};
    bool going = true;

    if (!run.width)
        return true;
    run.exchanges = xcalloc(run.width, sizeof *run.exchanges);
    while (going && run.finished < batch->count)
        going = take_turn(&run, error);
    for (size_t i = 0; i < run.width; i++) {
        if (run.exchanges[i].transfer.handle)
            end_transfer(&run, &run.exchanges[i]);
        exchange_free(&run.exchanges[i]);
    }
    free(run.exchanges);
    return going;
}
