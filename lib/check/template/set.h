/* Submodel templates, and the check of instances against them. */
#ifndef CHECK_TEMPLATE_SET_H
#define CHECK_TEMPLATE_SET_H

#include "base/error.h"
#include "base/list.h"
#include "base/notes.h"
#include "check/findings.h"

struct package_limits;
struct template_set;

/* Each path is a file or a folder. A file in a folder that cannot be read is passed over, with a note.
   The set does not change after this, so threads may share it. */
struct template_set *template_set_load(const struct string_list *paths, const struct package_limits *limits,
                                       note_function note, struct error *error);
/* Likewise, and keeps what instance.h needs. */
struct template_set *template_set_load_whole(const struct string_list *paths,
                                             const struct package_limits *limits, note_function note,
                                             struct error *error);
void template_set_free(struct template_set *set);

/* For check_options.check_submodel. Also adds the submodel's conformance to the findings. */
void template_set_check(const struct template_set *set, const struct node *submodel,
                        struct findings *findings);

#endif
