/* Finds the element of a template that an instance's element stands for. */
#ifndef CHECK_TEMPLATE_MATCH_H
#define CHECK_TEMPLATE_MATCH_H

#include "base/buffer.h"
#include "check/template/element.h"

/* From the strongest evidence to the weakest. */
enum evidence {
    MATCH_EXACT,         /* the semantic id and the idShort */
    MATCH_SOUND,         /* a semantic id; or the idShort, where the template gives no semantic id */
    MATCH_OTHER_VERSION, /* of the semantic id */
    MATCH_NAME_ONLY,     /* the semantic id is missing or another */
    MATCH_ARBITRARY,
    MATCH_NONE,
};

struct match {
    const struct template_element *element; /* NULL with MATCH_NONE */
    enum evidence evidence;
};

/* Room to work in. A zeroed struct is ready. */
struct matcher {
    struct buffer id;
    struct buffer other;
};

/* `counts` has, by number, how many instances each element of the scope has so far. It is NULL in a list. */
struct match match_element(struct matcher *matcher, const struct scope *scope, const uint32_t *counts,
                           const struct node *owner, const struct node *node);
/* For the child of a list, which always stands for one of the scope's elements. */
const struct template_element *match_list_item(struct matcher *matcher, const struct scope *scope,
                                               const struct node *list, const struct node *node);
/* By the idShort alone, with or without its number. NULL where there is none. */
const struct template_element *match_by_name(struct matcher *matcher, const struct scope *scope,
                                             const struct node *owner, const struct node *node);
/* The placeholder that suits the node best, or NULL where the scope has none. */
const struct template_element *match_arbitrary(struct matcher *matcher, const struct scope *scope,
                                               const uint32_t *counts, const struct node *owner,
                                               const struct node *node);
/* How many of the node's supplemental semantic ids the element has too. */
unsigned count_shared_supplemental_ids(struct matcher *matcher, const struct template_element *element,
                                       const struct node *node);
void matcher_free(struct matcher *matcher);

#endif
