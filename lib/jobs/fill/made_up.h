/* Inside fill/: values for --example. */
#ifndef JOBS_FILL_MADE_UP_H
#define JOBS_FILL_MADE_UP_H

#include "check/template/element.h"

/* One that the template allows for a Property, a Range, a text or a File; or NULL where none is found. */
const char *made_up_value(struct arena *arena, const struct template_element *element);
/* `wanted`, or else a name that the template allows. */
const char *made_up_name(struct arena *arena, const struct template_element *element, const char *wanted);

#endif
