/* Compares one submodel with one template. */
#ifndef CHECK_TEMPLATE_CONFORM_H
#define CHECK_TEMPLATE_CONFORM_H

#include "check/findings.h"
#include "check/template/match.h"
#include "check/template/store.h"

/* So many different examples must be left before a submodel is taken for the template. */
enum { TELLING_EXAMPLES = 3 };

struct assessment {
    struct tally tally;
    size_t strangers;    /* elements that the template does not know, or knows as something else */
    bool is_no_instance; /* it is a template itself */
};

struct comparison {
    const struct template *template;
    struct findings *findings; /* NULL for a trial, which only counts */
    struct assessment assessment;
    bool is_template; /* the submodel's kind says so, so it shows all alternatives and needs no values */
    struct matcher matcher;

    size_t values;
    size_t example_values;
    const char *examples[TELLING_EXAMPLES]; /* the first different ones */
};

/* `is_other_version` adds a finding that the submodel names another version of the template. */
struct assessment compare_submodel(const struct template *template, const struct node *submodel,
                                   bool is_other_version, struct findings *findings);

/* The rest is in fields.c. */
bool allowance_admits(const struct allowance *allowance, enum xsd_type type, const char *text);
/* "de" for "ger"; any other code as it is. */
const char *two_letter_code(const char *code) NEVER_NULL;
void deviation(struct comparison *comparison, enum rule rule, const struct node *node, const char *format,
               ...) PRINTF_LIKE(4, 5);
/* The idShort, the types and the value, but not the elements inside. False where a type is another. */
bool compare_own_fields(struct comparison *comparison, const struct template_element *element,
                        const struct node *node);

#endif
