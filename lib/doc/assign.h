/* Gives a text to an element, a field or a language of a bound tree, in any version, or says why it does not
   fit. The place is a node and the steps of path.h below it, as a path_hit has them; "" is the node itself.
   What the steps lack is added, but never an element. The tree stays bound, and a refusal leaves it as it
   was. Texts are written as aas-get prints them:

     Property, File, Blob     the value; base64 for a Blob
     MultiLanguageProperty    the text of one language
     Range                    "1 .. 5", "1 .." or ".. 5"
     ReferenceElement, event  a reference, as reference_text.h describes it
     relationship             "first -> second"
     Entity                   the id of its asset
     a field that holds objects, such as a reference or #specificAssetIds, also takes their usual JSON

   Only the value itself is judged. Whether it agrees with the rest of the model is for the checker. */
#ifndef DOC_ASSIGN_H
#define DOC_ASSIGN_H

#include "doc/reference_text.h"

struct assigner {
    struct arena *arena;  /* of the new nodes; texts are copied */
    version_set versions; /* of the tree; a text must fit one of them */

    /* The others may be NULL. */
    const char *language; /* of a text that names none; without it the only one there, or else "en" */
    void *context;
    /* Gives the XSD spelling of what people wrote for this type, or NULL with the error set. */
    const char *(*spell)(void *context, enum xsd_type type, const char *text, struct error *error);
    reference_finder find; /* of what a reference names outside the identifiable at hand */
};

/* Errors are STATUS_INVALID, and name the value and the cause, but not the place. */
bool assign_text(const struct assigner *assigner, struct node *node, const char *steps, const char *text,
                 struct error *error);
/* Takes a value of json/plain.h: a scalar, whose digits all stay; null, which takes the value away; or for a
   field that holds objects, their usual JSON. It does not ask `spell`. */
bool assign_json(const struct assigner *assigner, struct node *node, const char *steps,
                 const struct node *json, struct error *error);

/* The type by which the value of a Property, a Range, a qualifier or an extension is read. */
enum xsd_type declared_type_of(const struct node *holder);

#endif
