/* The OPC UA items of a module as node ids. */
#ifndef PLANT_MTP_NODES_H
#define PLANT_MTP_NODES_H

#include "plant/caex/caex.h"

/* Replaces the content of `out` with the text form of OPC UA: "nsu=urn:plc;s=Tank.V", "ns=3;i=17".
   False where the item has no identifier. */
bool item_node_id(struct buffer *out, const struct caex *item);
/* "read", "write", "read-write" or "none"; NULL where it does not say. */
const char *item_access(const struct caex *item);

#endif
