/* Inside fill/: takes the rows a batch at a time, and shares each batch out among the processors. */
#ifndef JOBS_FILL_BATCH_H
#define JOBS_FILL_BATCH_H

#include "jobs/fill/rows.h"

enum { BATCH_ROWS = 256, GROUP_ROWS = 8 };

/* The rows that one thread takes in one go, and what it makes of them. */
struct group {
    struct row *rows;
    size_t count;
    struct arena arena; /* lasts until the delivery */
    struct outcome {
        const char *asset_id;
        const char *path;
        version_set valid_under;
        struct output *output;
    } outcomes[GROUP_ROWS];
    struct buffer lines;
    bool has_failed;
    struct error error;
};

struct batch_work {
    void *context;
    size_t most_rows; /* in one batch, up to BATCH_ROWS */
    void (*run)(void *context, struct group *group);
    /* In the order of the rows, one at a time. */
    void (*deliver)(void *context, struct group *group);
    /* Both may be NULL. The first runs beside each batch, and the second between two. */
    void (*meanwhile)(void *context);
    bool (*between)(void *context, size_t rows_done, struct error *error);
};

bool batch_all(struct rows *rows, const struct batch_work *work, struct error *error);

#endif
