/* Text as people save it, read as UTF-8. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "base/input.h"

/* What a byte-order mark or the zero bytes of the first character show. */
struct encoding {
    const char *name;   /* "UTF-8" where nothing shows; otherwise such as "UTF-16LE" */
    size_t mark_length; /* bytes of the byte-order mark */
    bool wide;          /* UTF-16 or UTF-32 */
};

bool encoding_detect(struct input *raw, struct encoding *encoding, struct error *error);
/* For text of any content, which it reads to its end. A mark counts first, then `named`, which may be NULL.
   What is not Unicode is Windows-1252, but UTF-8 with some broken bytes stays UTF-8. */
bool encoding_guess(struct input *raw, const char *named, struct encoding *encoding, struct error *error);

/* These return an input of UTF-8 without the mark; close it before `raw`. Bytes that are wrong in their
   encoding come out as 0xFF, which is never UTF-8, so that the parser can say where they stand. */
struct input *input_decode(struct input *raw, const struct encoding *encoding, struct error *error);
/* Detects, then decodes. */
struct input *input_as_utf8(struct input *raw, struct error *error);

#endif
