/* Tokens by the client credentials grant of OAuth 2 (RFC 6749, 4.4). */
#ifndef JOBS_SERVER_OAUTH_H
#define JOBS_SERVER_OAUTH_H

#include "jobs/server/exchange.h"

/* For a client's `renew`. */
bool oauth_renew(struct client *client, struct error *error);

#endif
