/* The forms that the metamodel demands of its strings. A text is UTF-8 and needs no terminator. */
#ifndef MODEL_LEXICAL_H
#define MODEL_LEXICAL_H

#include <stdbool.h>
#include <stddef.h>

/* Well-formed under BCP 47. The subtags need not be registered. */
bool is_language_tag(const char *text, size_t length);
/* "en", alone or with subtags. */
bool is_english_tag(const char *text, size_t length);
/* Whether the tag is the range, alone or with subtags: "en" matches "en-GB". Case does not count. */
bool language_matches(const char *range, const char *tag);
/* RFC 7231: "text/plain; charset=utf-8". */
bool is_media_type(const char *text, size_t length);
/* RFC 2396, which 3.1 demands of File values and Resource paths: ASCII only, and no spaces. */
bool is_uri_reference(const char *text, size_t length);
/* An xs:anyURI, which may also hold an IPv6 address and characters beyond ASCII. */
bool is_iri_reference(const char *text, size_t length);
/* The content of a Blob: padded, with white space allowed anywhere. */
bool is_base64(const char *text, size_t length);
/* AASd-130: only characters that XML 1.0 can carry. */
bool is_xml_text(const char *text, size_t length);

#endif
