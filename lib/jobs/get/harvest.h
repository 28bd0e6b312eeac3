/* What one file yields. Any thread may gather one. */
#ifndef JOBS_GET_HARVEST_H
#define JOBS_GET_HARVEST_H

#include "jobs/get/options.h"

/* A file has one record, or one for each environment where it holds several in a row. A record is a series of
   texts of text.h in pairs: "" and "", and then each value with the name of its query or column. */
struct harvest {
    const struct get_options *options;
    bool suggests; /* it looks for what the first path may have been meant to be */
    /* May be NULL. Gets the records as they are complete, and empties them. */
    void (*pass_on)(void *context, struct harvest *harvest);
    void *context;

    struct buffer records;
    struct string_list warnings;
    char *suggestion;
    bool is_foreign;    /* JSON or XML of another kind */
    struct error error; /* STATUS_OK where the file was read to its end */
};

void harvest_file(struct harvest *harvest, const char *path);
void harvest_free(struct harvest *harvest);

#endif
