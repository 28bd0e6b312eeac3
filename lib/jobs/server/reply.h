/* Reads what a server sends. It is untrusted, and has the limits of doc/reader.h. */
#ifndef JOBS_SERVER_REPLY_H
#define JOBS_SERVER_REPLY_H

#include "doc/json/plain.h"
#include "jobs/server/call.h"
#include "jobs/server/credentials.h"

/* The one 3.x identifiable of this class in the JSON, bound. Unless `id` is NULL, it must have that id. */
struct node *reply_identifiable(struct extent json, enum model_class class, const char *id,
                                struct arena *arena, struct error *error);
/* Hands over each entry of a page, which is an object with an id. The cursor stays empty on the last. */
bool reply_page(struct extent json, json_value_function take, void *context, struct buffer *cursor,
                struct error *error);
/* An answer of OAuth 2. The lifetime is in seconds, and 0 where none is stated. */
bool reply_token(struct extent json, struct buffer *token, uint64_t *lifetime, struct error *error);

struct answer {
    char text[512];
};

/* For a message: the status, and what the server says in JSON, HTML or plain text, less any secret. */
struct answer reply_answer(struct call *call, const struct credentials *credentials);

#endif
