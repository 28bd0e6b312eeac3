/* Prints the records of harvest.h as lines or as CSV. Start with {.options = ...}. */
#ifndef JOBS_GET_PRINTER_H
#define JOBS_GET_PRINTER_H

#include "base/hash_map.h"
#include "base/spool.h"
#include "jobs/get/options.h"

struct printer {
    const struct get_options *options;
    bool has_values;
    bool has_failed; /* to write */

    /* The rest is private. */
    struct buffer out;
    struct buffer scratch;
    struct column **columns;
    size_t column_count;
    size_t capacity;
    struct map by_name;
    struct hash_map neighbours; /* pairs of columns */
    struct arena arena;
    struct spool waiting; /* records, while not all columns are known */
    struct error error;
};

void printer_start(struct printer *printer);
void printer_add(struct printer *printer, const char *file, const struct buffer *records);
void printer_flush(struct printer *printer);
/* Whether any record had something under this name. */
bool printer_has_seen(const struct printer *printer, const char *name);
/* Prints what had to wait. */
bool printer_finish(struct printer *printer, struct error *error);
void printer_free(struct printer *printer);

#endif
