/* Between the values in the transport's lines and their texts, which are those of XML Schema. */
#ifndef PLANT_OPCUA_VALUES_H
#define PLANT_OPCUA_VALUES_H

#include "base/arena.h"
#include "base/error.h"
#include "model/xsd.h"

#include <jansson.h>

/* XSD_UNKNOWN for NULL, and for a type whose values have no text. */
enum xsd_type opcua_xsd_type(const char *type);
/* NULL unless the value is a truth value, a number or a string. `type` may be NULL. */
const char *opcua_value_text(const char *type, const json_t *value, struct arena *arena);
/* Fails for a text that does not fit the type, and for a type that cannot be written. */
json_t *opcua_value_from_text(const char *type, const char *text, struct error *error);

#endif
