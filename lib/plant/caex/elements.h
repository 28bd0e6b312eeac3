/* The pieces of AAS JSON that both imports print. A semantic id is one of the program's own words. */
#ifndef PLANT_CAEX_ELEMENTS_H
#define PLANT_CAEX_ELEMENTS_H

#include "plant/caex/printer.h"

/* The "start" functions leave an object open for print_end. The idShort may be NULL. */
void start_element(struct printer *printer, const char *model_type, const char *id_short,
                   const char *semantic_id);
/* These leave the array of elements open too; end_container closes both. */
void start_collection(struct printer *printer, const char *id_short, const char *semantic_id);
void start_submodel(struct printer *printer, const char *id, const char *id_short, const char *semantic_id);
void end_container(struct printer *printer);

/* Leaves the keys open after the first; end_container closes it. */
void start_model_reference(struct printer *printer, const char *key, const char *type, const char *id);
void print_key(struct printer *printer, const char *type, const char *value);
void print_global_reference(struct printer *printer, const char *key, const char *id);
/* To a fragment of the File element `file` of the submodel. */
void print_fragment_reference(struct printer *printer, const char *key, const char *submodel_id,
                              const char *file, const char *fragment);

/* These take NULL, and cut a text to the length that the metamodel allows. CAEX does not tell the language of
   a text, and some readers refuse the tag "und", so all count as English. */
void print_language_text(struct printer *printer, const char *key, const char *text, size_t limit);
/* The display name, where the idShort is not the name itself. */
void print_original_name(struct printer *printer, const char *id_short, const char *name);
void print_description(struct printer *printer, const char *text);
/* In the one place that the metamodel has for it, an IEC 61360 data specification. */
void print_unit(struct printer *printer, const char *name, const char *unit);

/* valueType and value. The type is `data_type` where the AAS has it and the value fits, or else xs:string
   with `exact_value`. Any of them may be NULL. */
void print_typed_value(struct printer *printer, const char *data_type, const char *value,
                       const char *exact_value);
void print_file(struct printer *printer, const char *id_short, const char *semantic_id, const char *type,
                const char *value);

struct shell {
    const char *id;
    const char *name;
    const char *asset_id;
    const char *asset_kind;
    const char *derived_from; /* may be NULL */
    const char *submodels[2]; /* ids; the second may be NULL */
};

void print_shell(struct printer *printer, const struct shell *shell);

enum { DISPLAY_NAME_LIMIT = 128, TEXT_TYPE_LIMIT = 1023 };

#endif
