/* URLs, and the encodings in which text travels in them. */
#ifndef JOBS_SERVER_URL_H
#define JOBS_SERVER_URL_H

#include "base/buffer.h"

#include <stdbool.h>

/* Why a user cannot name a server so ("must start with ..."), or NULL. */
const char *url_fault(const char *url, bool may_have_query);
bool url_is_encrypted(const char *url);
/* "https://host:443", for the caller to free. NULL where this is no HTTP URL. */
char *url_origin(const char *url);
bool urls_share_origin(const char *one, const char *other);

void add_base64(struct buffer *out, const char *text);
/* Without padding. */
void add_base64url(struct buffer *out, const char *text);

#endif
