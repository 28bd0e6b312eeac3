/* Picks one of the translations of a text. */
#ifndef JOBS_SHOW_LANGUAGE_H
#define JOBS_SHOW_LANGUAGE_H

#include "doc/node.h"

/* `languages` is as in show_options. The text in the first of them that there is, even of another region;
   failing that in English; and then NULL. */
const struct node *best_translation(const struct node *texts, const char *languages);
/* Whether the text is in one of the languages themselves. */
bool is_in_languages(const struct node *text, const char *languages);

#endif
