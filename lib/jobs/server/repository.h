/* The calls of the repository interfaces (IDTA-01002, 3.0 and 3.1) that every server has. */
#ifndef JOBS_SERVER_REPOSITORY_H
#define JOBS_SERVER_REPOSITORY_H

#include "jobs/server/http.h"
#include "jobs/server/reply.h"

struct kind_row {
    enum model_class class;
    const char *path;
    const char *name;
    const char *plural;
};

extern const struct kind_row kinds[KIND_COUNT];

struct address {
    enum kind kind;
    const char *id;
};

/* It must not move. */
struct repository {
    const struct server_settings *settings;
    struct credentials credentials;
    struct http http;
    struct spool stash;
    struct arena trees;  /* of the reply at hand */
    bool refuses_extent; /* it is not asked for the values of Blobs again, and may send them anyway */
    bool has_asked_plainly;
    enum status status; /* the worst of what repository_complain has told */
};

/* Connects to nothing yet. Close it even after a failure. */
bool repository_open(struct repository *repository, const struct server_settings *settings,
                     struct error *error);
void repository_close(struct repository *repository);

/* These give the call its request. A NULL cursor asks for the first page, and a NULL asset for all. */
void ask_for_page(struct repository *repository, struct call *call, enum kind kind, const char *cursor,
                  const char *asset_id);
void ask_for_item(struct repository *repository, struct call *call, struct address item);
void ask_to_create(struct repository *repository, struct call *call, struct address item, struct extent json);
void ask_to_replace(struct repository *repository, struct call *call, struct address item,
                    struct extent json);
/* `place` is as file_place gives it. */
void ask_to_replace_element(struct repository *repository, struct call *call, struct address item,
                            const char *place, struct extent json);
void ask_about_file(struct repository *repository, struct call *call, struct address item, const char *place,
                    struct request request);
/* Where the server has refused to be asked for the values of Blobs, asks again without that. */
bool ask_again_plainly(struct repository *repository, struct call *call);

/* The idShortPath of the File with this value, or "" for a shell's thumbnail. */
const char *file_place(struct arena *arena, const struct node *path) NEVER_NULL;
/* Whether the server would hold the file for this value of its own. Any other URL is only text. */
bool repository_holds(const struct repository *repository, enum kind kind, const char *value);

/* Fails unless the call has succeeded, and its reply is whole. */
bool repository_require_reply(struct repository *repository, struct call *call, struct error *error);
/* The tree lasts until the next reply is read. */
struct node *repository_read_item(struct repository *repository, struct call *call, struct address item,
                                  struct error *error);
/* Reads back what was stashed. The tree lasts as long. */
struct node *repository_unstash(struct repository *repository, struct extent json, enum kind kind,
                                struct error *error);
/* Makes the error of a reply one of the server, with this context and without secrets. Returns false. */
bool repository_blame(const struct repository *repository, struct error *error, const char *action,
                      const char *subject);

/* For messages: `the submodel "urn:a"`, or with a place `the attachment A.B of the submodel "urn:a"`. */
struct subject {
    char text[720];
};

struct subject subject_of(struct address item, const char *place);
/* Wipes the line of progress first. */
void repository_note(const struct repository *repository, const char *format, ...) PRINTF_LIKE(2, 3);
/* Tells of a refusal that does not end the run: "cannot ACTION SUBJECT: the server answers ...". */
void repository_complain(struct repository *repository, struct call *call, const char *action,
                         const char *subject);
/* Likewise, for one that leaves the exit status alone. */
void repository_warn(struct repository *repository, struct call *call, const char *action,
                     const char *subject);

#endif
