/* Picks one of the translations of a text. */
#ifndef DOC_LANGUAGE_H
#define DOC_LANGUAGE_H

#include "doc/node.h"

/* As gettext finds them in the environment: tags or locale names in order of preference, with colons. */
const char *user_languages(void);
/* The text in the first of the languages that there is, even of another region;
   failing that in English; and then NULL. */
const struct node *best_translation(const struct node *texts, const char *languages);
/* Whether the text is in one of the languages themselves. */
bool is_in_languages(const struct node *text, const char *languages);

#endif
