/* What a message is about: the elements of its submodel, in any version or dialect, as a flat list. */
#ifndef I40_TERMS_H
#define I40_TERMS_H

#include "base/arena.h"
#include "i40/decimal.h"

enum { MAX_TERMS = 10000, MAX_TERM_PATH_BYTES = 1024 };

/* An element that holds no others. */
struct term {
    const char *path;        /* of idShorts below the submodel: "Hole.Depth", "Holes[0].Depth" */
    const char *id_short;    /* "" without one */
    const char *semantic_id; /* or NULL */
    json_t *element;
};

struct terms {
    size_t submodel_count;   /* how many interaction elements there are; the rest is about the first */
    json_t *submodel;        /* or a bare collection */
    const char *semantic_id; /* or NULL */
    struct term *items;
    size_t count;
    size_t capacity;
    bool too_large; /* the list stops short, at one of the limits above */
    struct arena arena;
};

enum commercial_term { TERM_PRICE, TERM_DELIVERY_TIME };

/* The terms borrow from the array of interaction elements, which may be NULL. */
void terms_read(json_t *elements, struct terms *terms);
void terms_free(struct terms *terms);

/* By path, or else by semantic id or idShort. NULL where none has that name, or more than one. */
const struct term *terms_find(const struct terms *terms, const char *name, bool *ambiguous);
/* Under any of the names that peers give it; or NULL. */
const struct term *terms_commercial(const struct terms *terms, enum commercial_term which);
/* These set the value, with a wider valueType where the old one cannot hold it, or append a property in the
   shape of its neighbours. The list is out of date then. */
void terms_set_price(struct terms *terms, const char *price);
void terms_set_delivery_time(struct terms *terms, int64_t moment);

/* NULL where the term is NULL, or has no value, or a blank one. */
const json_t *term_value(const struct term *term);
/* A string, number or boolean as trimmed text in the arena; otherwise NULL. */
const char *value_text(const json_t *value, struct arena *arena);
/* As numbers where both are numbers ("5" and 5.0), otherwise as text, or else by their structure. */
bool values_match(const json_t *one, const json_t *other);

#endif
