/* Base64 of RFC 4648. */
#ifndef BASE_BASE64_H
#define BASE_BASE64_H

#include "base/buffer.h"

void base64_encode(struct buffer *out, const void *bytes, size_t length);
/* Passes over what is no digit, such as line breaks and the padding. */
void base64_decode(struct buffer *out, const char *text, size_t length);
/* Only the first few kilobytes. Returns how much of the text that took. */
size_t base64_decode_piece(struct buffer *out, const char *text, size_t length);
/* The number of bytes that all of it gives. */
size_t base64_size(const char *text, size_t length);

#endif
