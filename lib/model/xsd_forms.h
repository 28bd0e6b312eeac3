/* The families of types behind xsd.h. Each function returns NULL for a valid value, a remedy where
   a specific one is plain, and otherwise MALFORMED, for which xsd.c gives the type's example. */
#ifndef MODEL_XSD_FORMS_H
#define MODEL_XSD_FORMS_H

#include "model/xsd.h"

#define MALFORMED ""

const char *xsd_number_problem(enum xsd_type type, const char *text, size_t length);
const char *xsd_calendar_problem(enum xsd_type type, const char *text, size_t length);
const char *xsd_duration_problem(enum xsd_type type, const char *text, size_t length);

/* As xsd_add_value_key, for a text that is known to be valid. */
bool xsd_add_number_key(struct buffer *out, enum xsd_type type, const char *text, size_t length);
bool xsd_add_calendar_key(struct buffer *out, enum xsd_type type, const char *text, size_t length);
bool xsd_add_duration_key(struct buffer *out, const char *text, size_t length);

#endif
