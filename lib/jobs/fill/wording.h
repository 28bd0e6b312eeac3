/* Inside fill/: a text in which {COLUMN} stands for a row's cell, and {{ and }} for braces. */
#ifndef JOBS_FILL_WORDING_H
#define JOBS_FILL_WORDING_H

#include "jobs/fill/rows.h"

struct piece {
    const struct piece *next;
    const char *text;     /* NULL for a cell */
    size_t column;        /* SIZE_MAX where no header has the name, which then is a path */
    struct target target; /* in that case */
    const char *label;    /* for messages */
};

struct wording {
    const char *option;
    const struct piece *first;
};

bool wording_read(struct wording *wording, const char *option, const char *text, struct rows *rows,
                  struct error *error);
/* NULL after a complaint. In the name of a file, a cell must stay within one segment. */
const char *wording_for_row(const struct wording *wording, const struct rows *rows, struct row *row,
                            bool names_file, struct arena *arena);
/* The label of its first cell, or else its option. */
const char *wording_place(const struct wording *wording) NEVER_NULL;

#endif
