/* The findings of a run, in the format that the user chose: report_open, report_file for each file, and
   report_close. One thread at a time. A failed write shows in ferror. */
#ifndef CHECK_REPORT_REPORT_H
#define CHECK_REPORT_REPORT_H

#include "base/input.h"
#include "check/findings.h"

#include <stdio.h>

/* In the order of the --format option. */
enum report_format { REPORT_TEXT, REPORT_JSON, REPORT_SARIF, REPORT_JUNIT, REPORT_HTML };

#define REPORT_FORMATS "text|json|sarif|junit|html"

struct report_options {
    const char *tool; /* the program's name */
    enum report_format format;
    bool strict; /* warnings fail too */
    bool all;    /* a flood of one rule is not folded into a count */
    bool colour;
    bool has_templates;                  /* so JSON lists the submodels, even where there are none */
    const struct package_limits *limits; /* for showing lines from a package; NULL for the usual ones */
};

struct report;

struct report *report_open(FILE *out, const struct report_options *options) NEVER_NULL;
/* The findings are sorted. For a terminal or a page the file is read again, for its source lines. */
void report_file(struct report *report, const char *file, const struct findings *findings);
/* A file that could not be used; its findings say why. Text leaves saying so to the caller. */
void report_unusable(struct report *report, const char *file, const struct findings *findings);
/* Returns the exit status that the files call for. */
enum status report_close(struct report *report);

/* For a file that cannot be read twice. Returns the input to read: `input` itself, or one to close
   before it. */
struct input *report_watch(struct report *report, struct input *input) NEVER_NULL;
/* The findings so far of a file that may never end. Text shows them at once, and forgets them. */
bool report_so_far(struct report *report, const char *file, struct findings *findings, struct error *error);

#endif
