/* The source lines of a file's findings, for a terminal or a page. The file is read again as a stream, once
   for findings that come in order, so a line may have any length. */
#ifndef CHECK_REPORT_EXCERPT_H
#define CHECK_REPORT_EXCERPT_H

#include "check/findings.h"
#include "check/report/recording.h"

#include <locale.h>

struct package_limits;

/* Set the first three, and zero the rest. */
struct excerpts {
    const char *file;
    const struct recording *recording; /* is read instead of the file, where it has a source */
    const struct package_limits *limits;

    struct package *package;
    struct input *raw;  /* the file, or the part */
    struct input *text; /* that in UTF-8; NULL where it cannot be read */
    const char *part;
    struct position last; /* of the finding before; line 0 before the first */

    struct buffer window;
    size_t next;              /* in the window */
    struct position position; /* of that byte */
    locale_t utf8;            /* knows the widths of characters */
};

/* Where the finding starts in its line. */
struct caret {
    unsigned column; /* from 0 */
    size_t offset;   /* in the buffer */
};

/* Adds as much of the line around the finding as fits in `columns`. False, with nothing added, where the line
 * is not to be had. */
bool excerpt_add(struct excerpts *excerpts, const struct finding *finding, unsigned columns,
                 struct buffer *out, struct caret *caret);
void excerpts_free(struct excerpts *excerpts);

#endif
