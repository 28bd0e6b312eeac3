/* Whether a text may stand in a field. Errors are STATUS_INVALID, and name the text and what to write. */
#ifndef DOC_FITTING_H
#define DOC_FITTING_H

#include "base/error.h"
#include "model/type.h"

/* It must fit one of the versions. */
bool text_fits_field(enum field_type type, version_set versions, const char *text, struct error *error);
bool text_fits_type(enum xsd_type type, const char *text, struct error *error);

#endif
