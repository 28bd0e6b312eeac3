/* Checks many files at once, and reports them in their order.

   Whichever thread finishes the next file in order reports it. No file is started while 32 MB of findings
   wait. A pipe is read only when its turn comes, so that the findings of each message can be shown and
   forgotten at once. */
#ifndef CHECK_REPORT_BATCH_H
#define CHECK_REPORT_BATCH_H

#include "base/notes.h"
#include "check/checker.h"
#include "check/file_list.h"
#include "check/report/report.h"

struct batch_options {
    const struct check_options *check; /* all threads read it, and what it points to */
    const bool *ignored;               /* by rule */
    size_t threads;                    /* 0: one for each processor */
    note_function
        note; /* hears of files that are unusable or skipped, and of faults in the templates that apply */
    /* If set, is called after the report of a file with errors, where that can be read again. */
    void (*advise)(const char *path, const struct findings *findings);
};

void batch_run(const struct file_list *files, const struct batch_options *options, struct report *report);

#endif
