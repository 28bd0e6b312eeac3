/* Inside signature/: faults of a container that neither signing nor verifying can pass over. */
#ifndef PACKAGE_SIGNATURE_CONTAINER_H
#define PACKAGE_SIGNATURE_CONTAINER_H

#include "package/package.h"

/* With STATUS_INVALID, the errors of these hold the bare cause. */

/* Its name is safe and unique, and its relationships or content types can be read. */
bool part_is_unambiguous(const struct part *part, struct error *error);
/* A relationships part or [Content_Types].xml holds nothing but OPC's own elements and attributes. Our reader
   passes over the rest and ignores namespaces, so anything more could tell another reader something else. */
bool markup_is_plain(struct part *file, struct error *error);

#endif
