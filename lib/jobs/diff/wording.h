/* The path and the value of a node of one side, for people and for scripts. */
#ifndef JOBS_DIFF_WORDING_H
#define JOBS_DIFF_WORDING_H

#include "jobs/diff/side.h"

/* The value of an element has the element's path. An identifiable that shares its idShort goes by its id. */
void wording_add_path(struct buffer *out, const struct side *side, const struct node *node);
/* One line for a terminal, with the unit. What has no single value is told by its class and its first values.
 */
void wording_add_value(struct buffer *out, struct side *side, const struct node *node);
/* A string where the node has a single value, and otherwise its AAS JSON on one line. */
void wording_add_json(struct buffer *out, const struct node *node);
/* For a terminal, and in quotes where its ends would not show. */
void wording_add_text(struct buffer *out, const char *text, size_t length);
/* What the node names, where it is a File or its value; or NULL. */
const struct file_content *wording_attachment(struct side *side, const struct node *node);

#endif
