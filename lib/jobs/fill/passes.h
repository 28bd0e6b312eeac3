/* Inside fill/: the two passes over the rows. */
#ifndef JOBS_FILL_PASSES_H
#define JOBS_FILL_PASSES_H

#include "jobs/fill/product.h"
#include "jobs/fill/wording.h"

struct run {
    const char *table; /* its path */
    struct plan plan;
    struct rows rows;
    struct factory factory;
    struct wording asset_id;
    struct wording output;
};

/* Tells every fault, and fails where there is one. Otherwise it sets the version of the factory. */
bool check_rows(struct run *run, struct error *error);
bool write_rows(struct run *run, struct error *error);

#endif
