/* What is shown of identifiables elsewhere than in their own place. A zeroed struct is empty. */
#ifndef DOC_GLOSSARY_H
#define DOC_GLOSSARY_H

#include "base/map.h"
#include "doc/node.h"

struct glossary {
    const char *languages;
    struct map concepts; /* by id */
    struct map names;    /* by id: the idShorts of the other identifiables */
    struct arena arena;
};

void glossary_add(struct glossary *glossary, const struct node *item);
void glossary_free(struct glossary *glossary);

/* These return NULL where the model does not say. */

/* From the element's own data specification, or from the concept description of its semantic id. */
const char *glossary_unit(const struct glossary *glossary, const struct node *element);
/* The display name, or the preferred name of the concept. */
const char *glossary_label(const struct glossary *glossary, const struct node *referable);
const char *glossary_id_short(const struct glossary *glossary, const char *id);

#endif
