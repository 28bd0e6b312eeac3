/* Sees one call through to its answer: redirects, a new token, retries and the time limit. */
#ifndef JOBS_SERVER_EXCHANGE_H
#define JOBS_SERVER_EXCHANGE_H

#include "jobs/server/transfer.h"

/* What the exchanges of one client share. */
struct client {
    const struct server_settings *settings;
    struct credentials *credentials;
    /* If set, puts a new token into the credentials, and says when it is next due. */
    bool (*renew)(struct client *client, struct error *error);
    int64_t renewal_due;

    /* The rest is private. */
    unsigned token_number;
    int64_t quiet_until; /* as a Retry-After has asked */
    bool has_been_answered;
};

struct exchange {
    struct call call;
    struct transfer transfer;
    int64_t due; /* of the next transfer */

    /* The rest is private. */
    struct attempts {
        unsigned retries;
        unsigned redirects;
        unsigned renewals;
        bool asks_for_result;
        bool fetches;   /* a redirect has turned the request into a GET */
        bool is_abroad; /* one has led to another origin */
    } attempts;
    struct buffer location;
    unsigned token_number;
    int64_t started;
    int64_t last_moved;
    uint64_t moved;
};

enum outcome { OUTCOME_FAILED, OUTCOME_ANSWERED, OUTCOME_GOES_ON };

/* For the request that the call now has. */
void exchange_begin(struct exchange *exchange);
bool exchange_open_transfer(struct exchange *exchange, struct client *client, struct error *error);
/* Fails where the open transfer has run out of time. */
bool exchange_watch(struct exchange *exchange, const struct client *client, int64_t now, struct error *error);
/* For a transfer that has ended, and is not yet closed. */
enum outcome exchange_judge(struct exchange *exchange, struct client *client, CURLcode result,
                            struct error *error);
void exchange_free(struct exchange *exchange);

#endif
