/* Attachments within a page, as data: addresses.

   A picture is known by its first bytes and stands in an <img>, where SVG can neither run nor load anything.
   All else is a download of no particular type, which a browser saves and does not open. */
#ifndef JOBS_SHOW_EMBEDDING_H
#define JOBS_SHOW_EMBEDDING_H

#include "base/notes.h"
#include "package/package.h"

struct embedding {
    /* Set these three, and zero the rest. */
    uint64_t room; /* bytes that the page can still take */
    const char *const *words;
    note_function note;

    size_t left_out;      /* for lack of room */
    unsigned char *marks; /* by part */
    struct buffer bytes;
};

/* Adds the picture alone, or returns false. */
bool embed_thumbnail(struct embedding *embedding, struct buffer *out, struct part *part);
/* Sets room aside for the package's pictures, so that one large manual does not crowd them out. */
void embedding_prefer_pictures(struct embedding *embedding, const struct package *package);

/* These add a picture, a link to save the file or to its first place, or its name and why it is missing. */
void embed_part(struct embedding *embedding, struct buffer *out, struct part *part, bool repeats_picture);
void embed_blob(struct embedding *embedding, struct buffer *out, const char *name, const char *type,
                const char *base64);

void embedding_free(struct embedding *embedding);

#endif
