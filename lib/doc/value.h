/* Values in words. All that these add is safe for a terminal, and on one line. */
#ifndef DOC_VALUE_H
#define DOC_VALUE_H

#include "base/buffer.h"
#include "doc/glossary.h"

/* What a referable holds, apart from its children and its translations: "7.5 kW", "-20 .. 40 °C", an id. */
void value_add(struct buffer *out, const struct glossary *glossary, const struct node *referable);
/* A space and the unit, where the element has one. */
void value_add_unit(struct buffer *out, const struct glossary *glossary, const struct node *element);
/* Whether value_add, or the name of the referable, shows this member. */
bool value_covers(const struct node *member);
/* A string, a number or a boolean. Of base64, only size and checksum. */
void value_add_scalar(struct buffer *out, const struct node *scalar);
/* As an idShort path where it leads into the model; otherwise the values of its keys. */
void value_add_reference(struct buffer *out, const struct glossary *glossary, const struct node *reference);
/* "1234 bytes, CRC-32 89abcdef" */
void value_add_fingerprint(struct buffer *out, uint64_t size, uint32_t checksum);

#endif
