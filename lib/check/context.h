/* The checker as its rules see it. */
#ifndef CHECK_CONTEXT_H
#define CHECK_CONTEXT_H

#include "base/escape.h"
#include "check/checker.h"
#include "check/constraint.h"
#include "check/cross/coded_values.h"
#include "check/cross/identity.h"
#include "check/older.h"

struct checker {
    struct check_options options;
    struct findings *findings;
    bool saw_everything;

    /* Of the document being read. */
    const struct schema *schema;
    const struct constraint_index *constraints;
    enum format format;
    version_set versions; /* under which the node at hand is checked; 0 leaves it unchecked */
    bool follows_references;

    struct identities identities;
    struct permission_properties permission_properties;
    struct coded_values coded_values;
};

#define FILE_START ((struct position){1, 1})

/* Sets the fields for the document being read. A finding about its version stands at `position`. */
void checker_start_document(struct checker *checker, const struct document *document,
                            struct position position);

/* Checks an item as a reader hands it over: one of an environment's lists, or a lone root. */
void check_top_item(struct checker *checker, const struct node *item, enum model_class root_class);
/* Checks an object of this class or one of its kinds, and all that is inside it. */
void check_object(struct checker *checker, const struct node *object, enum model_class place);
/* Checks a value or an item that stands in this row. */
void check_value(struct checker *checker, const struct node *value, const struct field_row *row);
/* Checks a string against the facets or the words of its row. */
void check_string(struct checker *checker, const struct node *string, const struct field_row *row);

/* A finding under those of the current versions that have the rule. */
RARELY void report(struct checker *checker, enum rule rule, const struct node *node, const char *format, ...)
    PRINTF_LIKE(4, 5);
RARELY void report_under(struct checker *checker, enum rule rule, version_set versions,
                         const struct node *node, const char *format, ...) PRINTF_LIKE(5, 6);
/* Points at a member's key, not at its value. */
RARELY void report_key(struct checker *checker, enum rule rule, version_set versions,
                       const struct node *member, const char *format, ...) PRINTF_LIKE(5, 6);

/* For messages. Like quote(), these live to the end of the expression. */
struct quoted quoted(const struct node *scalar);
/* The name of its class, or "object" where that is a mere guess. */
const char *class_told(const struct node *object);
/* "semanticId.keys[0]"; for a referable or a root, its class. */
struct quoted where(const struct node *node);

#endif
