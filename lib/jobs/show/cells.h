/* The names and values of a data sheet, as HTML. */
#ifndef JOBS_SHOW_CELLS_H
#define JOBS_SHOW_CELLS_H

#include "doc/glossary.h"
#include "jobs/show/anchors.h"
#include "jobs/show/embedding.h"
#include "jobs/show/overview.h"

struct cells {
    const struct source *source;
    const struct glossary *glossary;
    const char *const *words;
    struct anchors anchors;
    struct embedding embedding;
    struct buffer html; /* what is not yet written */
    struct buffer scratch;
};

/* An idShort or a label, in words. */
void cells_add_words(struct cells *cells, const char *name);
/* The referable's label or idShort; for a list's child that has neither, its number. */
void cells_add_name(struct cells *cells, const struct node *referable);
/* What it holds apart from its children. Returns whether that is anything. */
bool cells_add_value(struct cells *cells, const struct node *referable);
/* As a link, where the page has its target. */
void cells_add_reference(struct cells *cells, const struct node *reference);
/* Each field of the referable that its name and its value do not show, a line for each. */
void cells_add_fields(struct cells *cells, const struct node *referable);
void cells_free(struct cells *cells);

#endif
