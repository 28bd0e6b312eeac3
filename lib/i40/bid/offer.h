/* What a provider can do, and for what price: the OFFER file of i40-bid(1). */
#ifndef I40_BID_OFFER_H
#define I40_BID_OFFER_H

#include "base/error.h"
#include "i40/decimal.h"

enum { MAX_SERVICES = 1000 };

struct requirement {
    const char *name;
    bool has_min;
    bool has_max;
    struct decimal min;
    struct decimal max;
    json_t *one_of; /* an array, or NULL */
};

struct rate {
    const char *name;
    struct decimal per_unit;
};

struct service {
    char *semantic_id;
    struct requirement *requirements;
    size_t requirement_count;
    struct decimal base_price;
    struct rate *rates;
    size_t rate_count;
    int64_t duration;
    size_t capacity;
};

struct offer {
    json_t *source; /* owns the names */
    struct service *services;
    size_t service_count;
};

/* With `quoted`, a command decides, and the file needs no price. It takes over the source.
   An error names the member at fault. Free the offer in any case. */
bool offer_read(json_t *source, bool quoted, struct offer *offer, struct error *error);
/* The same from a file. */
bool offer_load(const char *path, bool quoted, struct offer *offer, struct error *error);
void offer_free(struct offer *offer);
/* NULL where none has this id. */
const struct service *offer_service(const struct offer *offer, const char *semantic_id);
/* Seconds as a number, or a text with a unit. */
bool duration_from_json(const json_t *value, int64_t *milliseconds);

#endif
