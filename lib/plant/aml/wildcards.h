/* The values of an option that picks objects by name, and the roles that an element has. */
#ifndef PLANT_AML_WILDCARDS_H
#define PLANT_AML_WILDCARDS_H

#include "base/list.h"
#include "plant/caex/caex.h"

struct wildcards {
    const char *option; /* for messages */
    const struct string_list *list;
    bool *used;                 /* which have matched */
    struct scoped_map verdicts; /* on classes, for wildcards_match_role */
    struct buffer scratch;
};

struct wildcards wildcards_new(const char *option, const struct string_list *list);
void wildcards_free(struct wildcards *patterns);

static inline bool wildcards_given(const struct wildcards *patterns)
{
    return patterns->list->count > 0;
}

/* A pattern matches the name; one with "/" or "." in it the path, or its end from one of these on.
   "*" stands for any text. */
bool wildcards_match_object(struct wildcards *patterns, const struct caex *object);
/* By its own roles or those of its class, and by the classes that these derive from in this file. */
bool wildcards_match_role(struct wildcards *patterns, const struct caex *element);
/* A pattern that matched nothing is most likely misspelt. */
bool wildcards_all_used(const struct wildcards *patterns, const struct caex_file *file, struct error *error);

#endif
