/* One exchange through libcurl. It follows no redirect and repeats no body: libcurl would take the user's own
   headers to other origins, and would send a POST again where a reused connection ends without a reply. */
#ifndef JOBS_SERVER_TRANSFER_H
#define JOBS_SERVER_TRANSFER_H

#include "jobs/server/call.h"
#include "jobs/server/credentials.h"

#include <curl/curl.h>

/* It must not move while it has a handle. */
struct transfer {
    CURL *handle;
    uint64_t moved; /* bytes of both bodies */
    char cause[CURL_ERROR_SIZE];
    struct error fault; /* of the disk, unless its status is STATUS_OK */

    /* The rest is private. */
    struct call *call;
    struct extent unsent;
    struct curl_slist *headers;
    curl_mime *form;
};

/* The reply goes to the call. With NULL credentials, no client certificate is shown either. */
void transfer_open(struct transfer *transfer, struct call *call, const struct request *request,
                   const char *url, const struct server_settings *settings,
                   const struct credentials *credentials);
/* Bytes of both bodies, as far as they are announced. */
uint64_t transfer_size(const struct transfer *transfer);
void transfer_close(struct transfer *transfer);

#endif
