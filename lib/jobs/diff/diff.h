/* aas-diff: what differs in the content of two models. doc/content.h says what counts. */
#ifndef JOBS_DIFF_DIFF_H
#define JOBS_DIFF_DIFF_H

#include "jobs/diff/options.h"

#include <stdio.h>

/* Prints the changes, and counts them. Every failure is STATUS_UNUSABLE. */
bool diff_files(const char *old, const char *new, const struct diff_options *options, FILE *out,
                size_t *count, struct error *error);

#endif
