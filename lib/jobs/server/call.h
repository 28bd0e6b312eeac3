/* A request and its reply, as the jobs see them: without retries, redirects and logins. */
#ifndef JOBS_SERVER_CALL_H
#define JOBS_SERVER_CALL_H

#include "jobs/server/stash.h"

enum method { METHOD_NONE, METHOD_GET, METHOD_POST, METHOD_PUT, METHOD_DELETE };

enum http_status {
    HTTP_SEE_OTHER = 303,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_METHOD_NOT_ALLOWED = 405,
    HTTP_PROXY_LOGIN = 407,
    HTTP_CONFLICT = 409,
    HTTP_TOO_MANY = 429,
    HTTP_SERVER_ERROR = 500,
    HTTP_NOT_IMPLEMENTED = 501,
    HTTP_BAD_GATEWAY = 502,
    HTTP_UNAVAILABLE = 503,
    HTTP_GATEWAY_TIMEOUT = 504,
};

struct request {
    enum method method;
    struct extent body; /* its spool is NULL where there is none */
    const char *body_type;
    const char *file_name; /* if set, the body goes as the file of a multipart form */
    bool wants_file;       /* and not JSON */
    uint64_t reply_limit;
};

struct call {
    struct request request;
    struct buffer url;
    /* Unless empty: where a POST's result can be got. It is asked before the POST is repeated, and if it has
       the result, its reply stands for that of the POST. */
    struct buffer result_url;

    /* The job's. */
    size_t index;
    int stage;

    long status;
    struct spool reply;
    bool is_cut; /* the reply had more bytes than its limit */
};

static inline bool call_succeeded(const struct call *call)
{
    return call->status / 100 == 2;
}

/* The server has no such call at all. */
static inline bool call_is_unknown(const struct call *call)
{
    return call->status == HTTP_NOT_IMPLEMENTED || call->status == HTTP_METHOD_NOT_ALLOWED;
}

#endif
