/* A constraint is one small function, and a row that says for which objects it is called. */
#ifndef CHECK_CONSTRAINT_H
#define CHECK_CONSTRAINT_H

#include "doc/node.h"

struct checker;

struct constraint {
    void (*check)(struct checker *checker, const struct node *object); /* NULL ends a list */
    enum model_class class; /* it is called for this class and its kinds; CLASS_NONE is every class */
    enum field needs;       /* and only where the object has this field; FIELD_UNKNOWN is always */
    version_set versions;
    enum field misses; /* not where this field is there under a misspelt name, which is reported already */
};

extern const struct constraint common_constraints[];
extern const struct constraint concept_constraints[];
extern const struct constraint element_constraints[];
extern const struct constraint list_constraints[];
extern const struct constraint older_constraints[];
extern const struct constraint portable_constraints[];
extern const struct constraint reference_constraints[];
extern const struct constraint security_constraints[];

enum { MOST_CONSTRAINTS = 24 };

/* For each class, those that can apply to it. */
struct constraint_index {
    struct indexed_constraint {
        const struct constraint *constraint; /* NULL after the last */
        uint32_t needed_rows;
        uint32_t missed_rows;
    } of_class[CLASS_COUNT][MOST_CONSTRAINTS + 1];
};

/* Like the schema, it is built on first use and never freed. Only a portable one has portable_constraints, so
   they cost others nothing. */
const struct constraint_index *constraint_index_for(const struct schema *schema, bool portable) NEVER_NULL;
/* Both sets have a bit for each row of the object's class. */
void check_constraints(struct checker *checker, const struct node *object, uint32_t present,
                       uint32_t misspelt);

#endif
