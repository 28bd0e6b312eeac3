/* I4.0 messages, in every dialect. Each is judged by itself, so nothing is kept from one to the next. */
#ifndef CHECK_MESSAGE_MESSAGE_H
#define CHECK_MESSAGE_MESSAGE_H

#include "check/checker.h"

/* `root` is as the JSON reader gives it. This binds the elements, each in the version that its shape shows.
 */
void check_message(const struct node *root, const struct check_options *options, struct findings *findings);

/* Its parts. */
void check_frame(const struct node *root, struct findings *findings);
void check_iota_submodel(const struct node *submodel, struct findings *findings);

/* Reports keys that repeat one of these names, or misspell one that is absent. Returns a bit for each of the
   latter. The names end with NULL, and the first `required` of them make a misspelling an error. */
unsigned check_keys(const struct node *object, const char *const *names, unsigned required, enum rule error,
                    struct findings *findings);

#endif
