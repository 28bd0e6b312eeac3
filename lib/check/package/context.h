/* What the checks of one package share: where a finding goes, and what the earlier ones have learnt. */
#ifndef CHECK_PACKAGE_CONTEXT_H
#define CHECK_PACKAGE_CONTEXT_H

#include "check/checker.h"
#include "package/aasx.h"

struct package_check {
    const struct aasx *aasx;
    struct findings *findings;
    const struct part *entered; /* where findings go at present */
    bool *named;                /* by part: some File names it */
    bool *reported;             /* by part: it cannot be read, and a finding says so */
    bool structure_is_whole;    /* all relationships could be read, so what they lack is really missing */
};

void package_check_enter(struct package_check *check, const struct part *part);
/* `part` is NULL for the package as a whole. */
void package_report(struct package_check *check, enum rule rule, const struct part *part,
                    struct position position, const char *format, ...) PRINTF_LIKE(5, 6);
/* The warnings for a reference that finds its part only with liberties; `node` may be NULL. */
void report_liberties(struct package_check *check, const char *reference, const struct part *found,
                      unsigned liberties, struct position position, const struct node *node);

bool check_model_parts(struct package_check *check, const struct check_options *options, struct error *error);
/* These come after the model parts, which tell the version and the attachments. */
bool check_parts(struct package_check *check, struct error *error);
void check_relationships(struct package_check *check);

#endif
