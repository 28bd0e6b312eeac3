/* What kind of content a part has. */
#ifndef PACKAGE_MEDIA_H
#define PACKAGE_MEDIA_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stddef.h>

#define RELATIONSHIPS_TYPE "application/vnd.openxmlformats-package.relationships+xml"
#define CORE_PROPERTIES_TYPE "application/vnd.openxmlformats-package.core-properties+xml"
#define UNKNOWN_MEDIA_TYPE "application/octet-stream"

/* Follows the name of the thing. */
#define ENCRYPTED_ADVICE "is encrypted (S/MIME or CMS); decrypt it first, with openssl cms -decrypt"

enum { MEDIA_SNIFF_SIZE = 512 };

/* From the extension; UNKNOWN_MEDIA_TYPE where that says nothing. */
const char *media_type_guess(const char *name) NEVER_NULL;
/* The type without the white space that strict OPC readers refuse, for the caller to free.
   NULL where it is no media type. */
char *media_type_tidy(const char *type);
/* Takes NULL. */
bool media_is_type(const char *type);
bool media_is_image_type(const char *type);
/* "png", "jpg" or "gif" where the first bytes say so; otherwise NULL. */
const char *media_image_extension(const char *bytes, size_t length);

/* Whether deflate would gain nothing, judged by the name and by the first kilobytes. */
bool media_is_compressed(const char *name, const void *sample, size_t length);
/* Whether the first MEDIA_SNIFF_SIZE bytes are those of CMS enveloped data, as S/MIME, PEM or DER. */
bool media_is_encrypted(const char *bytes, size_t length);

#endif
