/* Finds what a user's path or pattern names. Beside the notation of path.h, the part before a field or a
   language may be:
     *.SerialNumber                a path with stars, which stand for any text, dots included
     Nameplate.Markings.CE         a path with the idShorts of the children of lists
     0173-1#02-AAO677#*            a semantic id or an identifiable's id; with stars if it has : # or /
     urn:example:1.SerialNumber    an id in place of the first idShort, for submodels that share one

   Ids and faulty idShorts may hold any sign of the notation, so no text is malformed: the model decides where
   its parts end. For each identifiable:

       path_find(&(struct path_search){.text = "*.Name@de", .found = print, .trail = &trail}, submodel); */
#ifndef DOC_PATH_SEARCH_H
#define DOC_PATH_SEARCH_H

#include "doc/path.h"

/* The way down to a referable, and the memory that searches reuse. It starts zeroed, and serves one thread.
 */
struct path_trail {
    bool ignores_case; /* of idShorts, as is right before 3.0 */
    struct buffer by_index;
    struct buffer by_name; /* with the children of lists by their idShorts, where they have one */
    struct buffer head;
    struct buffer scratch;
};

struct path_hit {
    const struct node *referable; /* that the part before the field or the language names */
    const struct node *node;      /* that one, its field, or the object with the language and the text */
    /* NULL; or the steps, such as "#min" or "@fr", that `node` lacks. Readers skip such a hit, and writers
       can add them with path_take_step. */
    const char *missing;
};

struct path_search {
    const char *text;
    void (*found)(void *context, const struct path_hit *hit); /* must not add or remove nodes; may be NULL */
    void *context;
    struct path_trail *trail;
};

/* Searches an identifiable and its elements in their order, and returns the number of hits that miss nothing.
   A semantic id is also the id of its concept description, so pass those only where they are wanted. */
size_t path_find(const struct path_search *search, const struct node *identifiable);

/* For a job with a walk of its own, which keeps by_index and by_name: whether the pattern names this whole
   referable, by path, semantic id or id. */
bool path_names(struct path_trail *trail, const char *pattern, const struct node *referable);
void path_trail_free(struct path_trail *trail);

#endif
