/* The pieces of a model that both imports build. A semantic id is one of the program's own words.
   A shell is ten times the size of its CAEX file, so an import decides everything on the CAEX tree, where all
   errors arise, and builds the items of its long lists only while they are written. */
#ifndef PLANT_CAEX_ELEMENTS_H
#define PLANT_CAEX_ELEMENTS_H

#include "doc/build.h"
#include "flow/flow.h"

/* The "start" functions leave an object open for build_end. The idShort may be NULL. */
void start_element(struct builder *builder, const char *model_type, const char *id_short,
                   const char *semantic_id);
/* These leave the array of elements open too; end_container closes both. */
void start_collection(struct builder *builder, const char *id_short, const char *semantic_id);
void start_submodel(struct builder *builder, const char *id, const char *id_short, const char *semantic_id);
struct node *end_container(struct builder *builder);

/* Leaves the keys open after the first; end_container closes it. */
void start_model_reference(struct builder *builder, enum field field, const char *type, const char *id);
void build_key(struct builder *builder, const char *type, const char *value);
void build_global_reference(struct builder *builder, enum field field, const char *id);
/* To a fragment of the File element `file` of the submodel. */
void build_fragment_reference(struct builder *builder, enum field field, const char *submodel_id,
                              const char *file, const char *fragment);

/* These take NULL, and cut a text to the length that the metamodel allows. CAEX does not tell the language of
   a text, and some readers refuse the tag "und", so all count as English. */
void build_language_text(struct builder *builder, enum field field, const char *text, size_t limit);
/* The display name, where the idShort is not the name itself. */
void build_original_name(struct builder *builder, const char *id_short, const char *name);
void build_description(struct builder *builder, const char *text);
/* In the one place that the metamodel has for it, an IEC 61360 data specification. */
void build_unit(struct builder *builder, const char *name, const char *unit);

/* valueType and value. The type is `data_type` where the AAS has it and the value fits, or else xs:string
   with `exact_value`. Any of them may be NULL. */
void build_typed_value(struct builder *builder, const char *data_type, const char *value,
                       const char *exact_value);
/* An item of the open array of qualifiers. A NULL value adds nothing. */
void build_qualifier(struct builder *builder, const char *type, const char *value);
/* The qualifiers of a Property whose value is on a server. The server's name may be NULL. */
void build_node_link(struct builder *builder, const char *node, const char *server);
void build_file(struct builder *builder, const char *id_short, const char *semantic_id, const char *type,
                const char *value);

struct shell {
    const char *id;
    const char *name;
    const char *asset_id;
    const char *asset_kind;
    const char *derived_from; /* may be NULL */
    const char *submodels[2]; /* ids; the second may be NULL */
};

struct node *build_shell(struct builder *builder, const struct shell *shell);
/* Binds it, and sends it down the flow. */
bool add_built(struct flow *flow, struct node *identifiable, struct error *error);

enum { DISPLAY_NAME_LIMIT = 128, TEXT_TYPE_LIMIT = 1023 };

#endif
