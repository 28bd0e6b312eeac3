/* Inside fill/: a composition as JSON, XML or a package. */
#ifndef JOBS_FILL_PRODUCT_H
#define JOBS_FILL_PRODUCT_H

#include "flow/bundle/donor.h"
#include "jobs/fill/compose.h"
#include "package/zip_press.h"

enum product_kind { PRODUCT_LINE, PRODUCT_JSON, PRODUCT_XML, PRODUCT_PACKAGE };

/* Where attachments are looked up: one of the two. */
struct stock {
    const char *folder;
    const struct aasx *aasx;
};

/* What all rows share. */
struct factory {
    enum product_kind kind;
    enum version version;
    time_t time;
    struct stock of_table;
    struct stock of_like;
    struct donor donor;
};

/* Close it even after a failure. */
bool factory_open(struct factory *factory, struct plan *plan, const char *table, struct error *error);
void factory_close(struct factory *factory);

/* Finds the attachments, and gives the composition the names that they will have. What cannot be packed
   becomes a complaint. `path` may be NULL. */
void product_rehearse(const struct factory *factory, struct composition *composition, const char *path);
bool product_add_line(const struct factory *factory, const struct composition *composition,
                      struct buffer *out, struct error *error);
/* Only a package needs the press. */
bool product_write(const struct factory *factory, struct composition *composition, struct zip_press *press,
                   struct output *output, struct error *error);

#endif
