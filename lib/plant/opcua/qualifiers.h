/* How a Property names the node that has its value. The imports write these qualifiers, and live/ reads them.
 */
#ifndef PLANT_OPCUA_QUALIFIERS_H
#define PLANT_OPCUA_QUALIFIERS_H

#include "doc/node.h"

#define NODE_QUALIFIER "OpcUaNode"
#define SERVER_QUALIFIER "OpcUaServer"
/* The semantic id of a Property that takes its valueType from its node, since a manifest tells none. */
#define UNTYPED_VARIABLE "urn:aas-tools:mtp:1:Variable"

/* The value of the qualifier of this type: "" where it has none, and NULL where there is no such qualifier.
 */
static inline const char *qualifier_text(const struct node *element, const char *type)
{
    node_foreach (qualifier, node_list(element, FIELD_QUALIFIERS)) {
        if (node_says(node_field(qualifier, FIELD_TYPE), type)) {
            const char *text = node_field_text(qualifier, FIELD_VALUE);

            return text ? text : "";
        }
    }
    return NULL;
}

#endif
