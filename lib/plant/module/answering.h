/* Lets a command answer the logistics questions of some services. */
#ifndef PLANT_MODULE_ANSWERING_H
#define PLANT_MODULE_ANSWERING_H

#include "plant/module/session.h"

/* Passes over services without questions. It ends at a signal; in a dry run, after the questions that stand.
 */
bool answer_questions(struct session *session, struct service *const *services, size_t count,
                      const char *command, struct error *error);

#endif
