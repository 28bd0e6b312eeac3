/* The language tags of a bound item of 3.x. */
#ifndef JOBS_CONVERT_LANGUAGES_H
#define JOBS_CONVERT_LANGUAGES_H

#include "jobs/convert/editor.h"

/* Gives the editor's language to the texts that have none or "und", unless their list has a text in it. */
void name_languages(struct editor *editor, struct node *item);
/* The usual spelling of a well-formed tag: "de-AT" for "DE-AT", and "de" for "deu" or "ger". */
const char *usual_language_tag(struct arena *arena, const char *tag) NEVER_NULL;

static inline bool is_list_of_texts(const struct node *node)
{
    return node->kind == NODE_ARRAY && node->row && class_is_a(node->row->class, CLASS_ABSTRACT_LANG_STRING);
}

#endif
