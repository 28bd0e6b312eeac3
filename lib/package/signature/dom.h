/* Inside signature/: a part as a libxml2 tree, which XML signatures work on. */
#ifndef PACKAGE_SIGNATURE_DOM_H
#define PACKAGE_SIGNATURE_DOM_H

#include "package/package.h"

#include <libxml/tree.h>

#define XMLDSIG_NAMESPACE "http://www.w3.org/2000/09/xmldsig#"
#define OPC_SIGNATURE_NAMESPACE "http://schemas.openxmlformats.org/package/2006/digital-signature"

enum { MAX_DOM_SIZE = 64 << 20 };

/* Refuses a DTD, and any encoding but UTF-8 and UTF-16. With STATUS_INVALID part_error_cause gives the cause.
 */
xmlDoc *dom_read(struct part *part, struct error *error);

/* All of these take NULL for the element. */
bool dom_is(const xmlNode *element, const char *namespace_uri, const char *name);
xmlNode *dom_first(const xmlNode *element);
xmlNode *dom_next(const xmlNode *element);
/* NULL unless there is exactly one such child. */
xmlNode *dom_only(const xmlNode *element, const char *namespace_uri, const char *name);
/* The next element in document order, or NULL at the end of `root`. */
xmlNode *dom_following(const xmlNode *element, const xmlNode *root);
/* Of an attribute in no namespace; NULL where there is none. It lives as long as the tree. */
const char *dom_attribute(const xmlNode *element, const char *name);
/* Appends the text of the element, less all white space. */
void dom_compact_text(const xmlNode *element, struct buffer *out);

#endif
