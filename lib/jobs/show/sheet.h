/* A model as one HTML page that reads like a data sheet: the assets, then the submodels, then the files. */
#ifndef JOBS_SHOW_SHEET_H
#define JOBS_SHOW_SHEET_H

#include "jobs/show/rows.h"
#include "jobs/show/show.h"

struct sheet {
    struct rows rows;
    const struct overview *overview;
    const struct show_options *options;
    size_t shell_count;
    bool has_late_shell; /* one comes after other content, so the shells need a walk of their own */
    bool has_content;
    enum { SHEET_EMPTY, SHEET_IN_ASSETS, SHEET_IN_CONTENT } stage;
    struct map owners;             /* where there are several shells: their titles, by the id of a submodel */
    const struct chapter *chapter; /* the next one */
    size_t chapter_count;
    struct arena arena;
};

/* The glossary and the overview are filled in the first walk. */
struct sheet sheet_new(const struct source *source, const struct glossary *glossary,
                       const struct overview *overview, const struct show_options *options, FILE *out);
/* Takes each item of the first walk. */
void sheet_survey(struct sheet *sheet, const struct node *item);
/* Takes the shells, and then the other items. */
void sheet_add_item(struct sheet *sheet, const struct node *item);
void sheet_finish(struct sheet *sheet, struct part *const *files, size_t file_count);
void sheet_free(struct sheet *sheet);

#endif
