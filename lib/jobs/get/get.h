/* Prints the values that paths name in many files: read in parallel, printed in order. */
#ifndef JOBS_GET_GET_H
#define JOBS_GET_GET_H

#include "check/file_list.h"
#include "jobs/get/options.h"

/* Tells each fault through the note, and returns the worst. No match at all is STATUS_INVALID. */
enum status get_values(const struct file_list *files, const struct get_options *options);

#endif
