/* How to reach the server: the options that aas-push and aas-pull share. */
#ifndef JOBS_SERVER_SETTINGS_H
#define JOBS_SERVER_SETTINGS_H

#include "base/error.h"
#include "base/notes.h"
#include "base/progress.h"
#include "cli/options.h"

/* The three repositories, in the order in which an environment lists what they hold. */
enum kind { KIND_SHELL, KIND_SUBMODEL, KIND_CONCEPT, KIND_COUNT };

#define DEFAULT_ATTACHMENT_LIMIT (UINT64_C(4) << 30)

struct server_settings {
    const char *urls[KIND_COUNT];
    const char *token_file;
    const char *user;
    const char *password_file;
    const char *token_url;
    const char *client_id;
    const char *client_secret_file;
    const char *scope;
    struct string_list headers;
    const char *header_file;
    const char *ca_file;
    const char *certificate_file;
    const char *key_file;
    uint64_t jobs;
    uint64_t retries;
    int64_t timeout;
    uint64_t reply_limit;

    note_function note;
    struct progress *progress; /* may be NULL */
};

struct server_options {
    struct cli_option rows[20];
};

/* Sets the defaults, and returns the table of options that change them. */
struct server_options server_options(struct server_settings *settings);
/* Adds what the environment says. A failure is wrong usage. */
bool server_settings_check(struct server_settings *settings, struct error *error);

#endif
