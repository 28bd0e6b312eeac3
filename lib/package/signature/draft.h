/* Inside signature/: the package that signing will write, and what the signature says about each part. */
#ifndef PACKAGE_SIGNATURE_DRAFT_H
#define PACKAGE_SIGNATURE_DRAFT_H

#include "package/digest.h"
#include "package/signature/sign.h"

struct draft_part {
    const char *name;
    const char *type;
    struct part *original; /* NULL for a new part */
    bool rewritten;        /* `bytes` are its content, not the original's */
    struct buffer bytes;
    struct relationships held; /* of a relationships part */
    struct draft_part *links;  /* the relationships part of this one, or NULL */

    bool whole;                      /* its bytes are signed; otherwise: */
    struct link_selection selection; /* those of its relationships that are, by id */
};

struct draft {
    const struct aasx *aasx;
    struct draft_part *parts; /* those of the package, in its order, and then the new ones */
    size_t count;
    struct draft_part *root_links;   /* /_rels/.rels */
    struct draft_part *origin;       /* of the signatures */
    struct draft_part *origin_links; /* its relationships */
    struct draft_part *signature;    /* the new one, still empty */
    struct arena strings;
};

/* Adds the parts and relationships that lead to a new signature. */
void draft_open(struct draft *draft, const struct aasx *aasx);
void draft_close(struct draft *draft);
/* The relationships part of an original part, which is made where there is none. */
struct draft_part *draft_links_of(struct draft *draft, const struct part *source) NEVER_NULL;
bool draft_write(const struct draft *draft, const char *path, struct progress *progress, struct error *error);

/* scope.c: marks what is to be signed. */
bool draft_select(struct draft *draft, const struct sign_scope *scope, struct error *error);
/* compose.c: digests what is marked, and fills in the signature. */
bool draft_sign(struct draft *draft, const struct sign_options *options, struct error *error);

#endif
