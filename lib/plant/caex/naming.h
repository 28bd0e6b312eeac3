/* idShorts and identifiers, made from the free names of CAEX. */
#ifndef PLANT_CAEX_NAMING_H
#define PLANT_CAEX_NAMING_H

#include "plant/caex/caex.h"

enum {
    ID_SHORT_LIMIT = 128,
    IDENTIFIER_LIMIT = 2000,
    ASSET_ID_LIMIT = 1500, /* which leaves room for the ids below it */
    FILE_NAME_LIMIT = 600, /* which leaves room for percent-encoding */
};

struct id_short {
    char text[ID_SHORT_LIMIT + 1];
};

/* Valid in every 3.x version: "PN/IE 1" gives PN_IE_1, "2nd" x2nd, and "x" x_. */
struct id_short id_short_from(const char *name);
/* The same, but unlike all that `taken` has given out for this scope: Motor, Motor_2. */
struct id_short id_short_claim(struct scoped_map *taken, const void *scope, const char *name);

/* The start of an OPC UA node id: "nsu=urn:plc;" for a URI, and "ns=3;" for a number. */
void add_node_namespace(struct buffer *out, const char *space);

/* An asset id that stays the same from one revision of a file to the next: `prefix`, a name and an ID,
   which may be NULL. */
const char *asset_id_for(struct arena *arena, const char *prefix, const char *name,
                         const char *id) NEVER_NULL;
/* urn:a gives urn:a:step, and https://a/b gives https://a/b/step. */
const char *id_below(struct arena *arena, const char *id, const char *step) NEVER_NULL;
/* Whether it is text of a length within the limit. */
bool is_usable_asset_id(const char *id);

#endif
