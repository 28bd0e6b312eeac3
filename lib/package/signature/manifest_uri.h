/* Inside signature/: how a manifest names a part, as in /aasx/data.xml?ContentType=application/xml. */
#ifndef PACKAGE_SIGNATURE_MANIFEST_URI_H
#define PACKAGE_SIGNATURE_MANIFEST_URI_H

#include "base/buffer.h"

#include <stdbool.h>

void manifest_uri_format(struct buffer *out, const char *name, const char *type);
/* Whether the text is the name of this part, with none of the liberties that package_find takes: only case
   may differ, and what a URI cannot hold may be percent-encoded. */
bool spells_part_name(const char *text, const char *name);
bool spells_content_type(const char *text, const char *type);

#endif
