/* Values that come with a valueId, against the concept descriptions in the file that these ids name.
   A zeroed struct is empty. */
#ifndef CHECK_CROSS_CODED_VALUES_H
#define CHECK_CROSS_CODED_VALUES_H

#include "base/map.h"
#include "check/findings.h"

struct coded_values {
    struct arena arena;
    struct map concepts; /* from an id to its value, which is empty where it has none */
    struct map uses;     /* each combination of class, id and value once */
    struct coded_use *newest_use;
    struct buffer key;
};

/* Both nodes may be NULL. */
void coded_values_define(struct coded_values *values, const struct node *concept_id, const struct node *value,
                         bool has_list);
/* Takes a property, a qualifier or a pair of a value list. */
void coded_values_use(struct coded_values *values, struct findings *findings, const struct node *object);
void coded_values_report(const struct coded_values *values, struct findings *findings);
void coded_values_free(struct coded_values *values);

#endif
