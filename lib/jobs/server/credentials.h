/* The secrets: from the environment and from files, into headers, and never into a message. */
#ifndef JOBS_SERVER_CREDENTIALS_H
#define JOBS_SERVER_CREDENTIALS_H

#include "base/buffer.h"
#include "jobs/server/settings.h"

struct credentials {
    struct buffer authorization; /* that header; empty where there is none */
    struct string_list headers;  /* the user's own */
    char *client_secret;
    struct string_list secrets;
};

/* Also sees that the files for TLS can be read. Free them even after a failure. */
bool credentials_load(struct credentials *credentials, const struct server_settings *settings,
                      struct error *error);
void credentials_free(struct credentials *credentials);

/* False where a header cannot carry it. */
bool credentials_use_token(struct credentials *credentials, const char *token);
void credentials_use_login(struct credentials *credentials, const char *user, const char *password);
void credentials_add_secret(struct credentials *credentials, const char *secret);
/* Adds text that a server or libcurl has written, with *** for each secret that it repeats. */
void credentials_add_censored(const struct credentials *credentials, struct buffer *out, const char *text);

#endif
