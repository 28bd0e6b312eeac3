/* Runs batches of calls, several at once, over connections that are reused. */
#ifndef JOBS_SERVER_HTTP_H
#define JOBS_SERVER_HTTP_H

#include "jobs/server/exchange.h"

/* Both functions get a call without a method, and make a request by giving it one. So `start` may skip an
   index, and `finish` may follow an answer with another request. A failure of either ends the batch. */
struct batch {
    const char *things; /* what progress counts; NULL shows none */
    size_t count;
    void *context;
    bool (*start)(void *context, struct call *call, struct error *error);
    bool (*finish)(void *context, struct call *call, struct error *error);
};

struct http {
    struct client client;
    CURLM *multi;
};

bool http_open(struct http *http, struct client client, struct error *error);
bool http_run(struct http *http, const struct batch *batch, struct error *error);
/* Takes a zeroed struct too. */
void http_close(struct http *http);

#endif
