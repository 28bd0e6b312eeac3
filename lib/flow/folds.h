/* Inside flow/: shows the first few lines of each kind, and counts the rest. A zeroed struct is empty. */
#ifndef FLOW_FOLDS_H
#define FLOW_FOLDS_H

#include "base/arena.h"
#include "base/map.h"
#include "base/notes.h"

struct folds {
    struct map by_kind;
    struct fold *first;
    struct fold *last;
    struct arena arena;
};

struct foldable {
    const char *line;
    const char *label;   /* stands before the count, unless it is "" */
    const char *gist;    /* stands after it as an example, unless it is "" */
    const char *wording; /* lines of one kind have one label, and here differ only in quotes and numbers */
};

void folds_offer(struct folds *folds, note_function note, const struct foldable *offer);
/* Tells what was held back, and leaves the folds empty. */
void folds_close(struct folds *folds, note_function note);

#endif
