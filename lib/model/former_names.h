/* Names from earlier versions and from drafts of 3.0, which turn up in files of any version. */
#ifndef MODEL_FORMER_NAMES_H
#define MODEL_FORMER_NAMES_H

#include "model/class.h"
#include "model/field.h"

/* Whether the XML of 1.0 and 2.0 puts an element of this name around each submodel element. */
bool is_element_wrapper(const char *name);
/* SubmodelElementStruct, as JSON or XML spells it: a draft's name for the collection. Takes NULL. */
bool names_draft_struct(const char *name);
/* The field of a list or a collection that the same draft called so, or FIELD_UNKNOWN. */
enum field field_of_draft(enum model_class class, const char *name);

#endif
