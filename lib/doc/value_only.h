/* Reads the ValueOnly form of the specification into assignments. That JSON does not tell a collection from a
   Range or a File, so the caller leads the way through its own elements, which may be nodes or anything else.

   Beside the form of 3.1 it takes what servers and earlier texts have: languages, statements and annotations
   as one object or as an array of objects, and a text of assign.h in place of an object. */
#ifndef DOC_VALUE_ONLY_H
#define DOC_VALUE_ONLY_H

#include "doc/path.h"

struct valued_element {
    void *handle; /* the caller's */
    enum model_class class;
};

struct value_only_handler {
    void *context;
    /* Finds or makes the element that a name or an index stands for; the name is terminated. Without a
       handle, `json` is passed over, and telling why is the caller's part. */
    struct valued_element (*child)(void *context, void *owner, const struct path_step *step,
                                   const struct node *json);
    /* What assign_json takes. The steps are "", a field such as "#min", or a language such as "@de". */
    void (*value)(void *context, void *element, const char *steps, const struct node *json);
    /* `json` has not the shape that the element calls for. The reading goes on. */
    void (*fault)(void *context, void *element, const struct node *json, const char *message);
};

/* `json` is of json/plain.h, and is the value of this submodel or element. */
void value_only_read(const struct value_only_handler *handler, struct valued_element element,
                     const struct node *json);

#endif
