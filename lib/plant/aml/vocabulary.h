/* The two sets of names for the building blocks of AutomationML in a submodel. */
#ifndef PLANT_AML_VOCABULARY_H
#define PLANT_AML_VOCABULARY_H

#include <stdbool.h>

/* The idShorts that both share. */
#define AML_FILE "AutomationMLData"
#define AML_VERSION "AutomationMLVersion"
#define AML_ENTRY "AutomationMLElementReference"

/* Semantic ids, but for the two names. */
struct aml_block {
    const char *list_name; /* NULL where the vocabulary lacks the block */
    const char *relation_name;
    const char *list;
    const char *container;
    const char *item;
    const char *relation;
};

struct aml_vocabulary {
    const char *submodel_name;
    const char *submodel;
    const char *file;
    const char *version;
    const char *entry;
    struct aml_block attributes;
    struct aml_block elements;
};

extern const struct aml_vocabulary automationml_vocabulary;
extern const struct aml_vocabulary idta_02075_vocabulary;

/* The id that IDTA 02075 gives to the attribute with this path below its element, or NULL. */
const char *idta_02075_property(const char *path);

#endif
