/* Base64 of RFC 4648. */
#ifndef BASE_BASE64_H
#define BASE_BASE64_H

#include "base/buffer.h"

void base64_encode(struct buffer *out, const void *bytes, size_t length);
/* Passes over what is no digit, such as line breaks and the padding. */
void base64_decode(struct buffer *out, const char *text, size_t length);

#endif
