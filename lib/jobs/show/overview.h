/* What is told of an asset before its submodels: which product it is, and by which ids it is known.
   Set `languages`, and zero the rest. */
#ifndef JOBS_SHOW_OVERVIEW_H
#define JOBS_SHOW_OVERVIEW_H

#include "base/map.h"
#include "doc/source.h"
#include "jobs/show/words.h"

/* A longer text is no heading, and is not repeated as one. */
enum { LONGEST_FACT = 300 };

/* Any of it may be NULL. */
struct product {
    const char *facts[PRODUCT_FACT_COUNT]; /* by enum word */
    struct part *photo;
};

/* A submodel. */
struct chapter {
    struct chapter *next;
    const char *id;   /* may be NULL */
    const char *name; /* its display name, its idShort or its id */
    struct product product;
};

struct overview {
    const char *languages;
    struct chapter *first;
    struct chapter *last;
    struct map by_id;
    struct arena arena;
};

/* Takes any identifiable, while the source is being walked. */
void overview_add(struct overview *overview, const struct source *source, const struct node *item);
void overview_free(struct overview *overview);

/* The submodel that a shell's reference names, or NULL. */
const struct chapter *overview_chapter(const struct overview *overview, const struct node *reference);
/* From the shell's submodels. With NULL, what all submodels agree on. */
struct product overview_product(const struct overview *overview, const struct node *shell);

typedef void (*fact_function)(void *context, const char *name, const char *value);
/* Tells the product's facts from `first` on, and then the asset's ids. The shell may be NULL. */
void overview_tell(const struct product *product, enum word first, const struct node *shell,
                   const char *const *words, fact_function tell, void *context);

/* These return NULL where there is none, in any version. */
const char *global_asset_id(const struct node *shell_or_entity);
const char *thumbnail_path(const struct node *shell);
/* A string, or the best of its translations; NULL where that is blank. */
const char *text_for_reader(const struct node *value, const char *languages);
/* The part that a File's value in the model at hand names, or NULL. */
struct part *attached_part(const struct source *source, const char *path);

#endif
