/* The keys of a reference that is being changed. */
#ifndef JOBS_CONVERT_KEYS_H
#define JOBS_CONVERT_KEYS_H

#include "jobs/convert/editor.h"

/* The class that the key's type names, in any version; otherwise CLASS_NONE. Takes NULL. */
enum model_class key_class_named(const struct node *key);
/* Whether a key of this class can start a model reference in 3.x. */
bool starts_model_reference(enum model_class class);

/* Drops the keys before the last one that names an identifiable, and returns whether there were any. */
bool editor_start_at_last_identifiable(struct node *keys);
/* Makes an ExternalReference with the same values. */
void editor_make_external(struct editor *editor, struct node *reference);
/* Whatever the node held, it now refers to the template of the IEC 61360 data specification. */
void editor_make_iec61360_reference(struct editor *editor, struct node *reference);
/* The node becomes an ExternalReference to this id. */
void editor_make_global_reference(struct editor *editor, struct node *reference, const char *id);

#endif
