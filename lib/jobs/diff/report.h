/* Prints each change as a line of text or of JSON, and the total. */
#ifndef JOBS_DIFF_REPORT_H
#define JOBS_DIFF_REPORT_H

#include "jobs/diff/pairing.h"
#include "jobs/diff/side.h"

#include <stdio.h>

enum change_kind { CHANGE_ADDED, CHANGE_REMOVED, CHANGE_CHANGED, CHANGE_MOVED, CHANGE_KIND_COUNT };

/* What one side has: a node, or else a text, or nothing. */
struct state {
    const struct node *node;
    const char *text;
    const struct file_content *file; /* of the part that the text names */
};

struct change {
    enum change_kind kind;
    struct state states[AGE_COUNT];
    /* The path is that of the places, where they are set, or else of the nodes; and then this. */
    const struct node *places[AGE_COUNT];
    const char *suffix;
};

/* Set the first three, and leave the others zero. */
struct report {
    const struct diff_options *options;
    struct side *sides;
    FILE *out;
    size_t total;
    size_t counts[CHANGE_KIND_COUNT];
    struct buffer paths[AGE_COUNT];
    struct buffer line;
};

void report_change(struct report *report, const struct change *change);
void report_total(struct report *report);
void report_free(struct report *report);

static inline enum change_kind change_between(bool has_old, bool has_new)
{
    return !has_old ? CHANGE_ADDED : !has_new ? CHANGE_REMOVED : CHANGE_CHANGED;
}

#endif
