/* A compiled template. All of it is read-only once loaded. */
#ifndef CHECK_TEMPLATE_ELEMENT_H
#define CHECK_TEMPLATE_ELEMENT_H

#include "base/map.h"
#include "doc/node.h"

#define UNBOUNDED UINT32_MAX

struct word {
    const struct word *next;
    const char *text;
};

struct interval {
    const struct interval *next;
    const char *low; /* either is NULL where there is no bound */
    const char *high;
    bool without_low;
    bool without_high;
};

/* What a qualifier allows: a text passes when it is one of the words, or fits the pattern or an interval. */
struct allowance {
    const char *spelling; /* for messages; NULL where the template allows anything */
    const struct word *words;
    const struct pattern *pattern;
    const struct interval *intervals;
};

/* A drop-in is an empty element that stands for the content of another, its source. */
enum drop_in {
    DROP_IN_NONE,
    DROP_IN_DEFINITION, /* marked as a source */
    DROP_IN_FOLLOWED,
    DROP_IN_UNFOLLOWED, /* its source is not in the set */
};

/* A submodel, or one of its elements. */
struct template_element {
    struct template_element *next; /* sibling */
    uint32_t number;               /* among its siblings */
    enum model_class class;
    enum field place;     /* the member of its owner that holds it */
    const char *name;     /* idShort; "" where there is none */
    const char *id;       /* semantic id, as semantic_id_of gives it; "" where there is none */
    const char *shown_id; /* as the template spells it */
    const struct word *supplemental_ids;
    bool arbitrary;    /* a placeholder, which stands for any element */
    bool takes_any_id; /* in an element of its name */

    uint32_t least;
    uint32_t most;
    bool is_cardinality_guessed;                /* the template states none */
    const char *either_or;                      /* the name of its group, or NULL */
    const struct template_element *alternative; /* the first of that group, where it has several members */

    enum xsd_type value_type;    /* for a list, that of its children */
    enum model_class item_class; /* of a list's children */
    bool takes_any_value_type;
    bool needs_no_value;
    struct allowance names;
    struct allowance values;
    struct allowance range;
    struct allowance choices;
    const struct word *languages;
    const struct word *examples; /* the values that the template shows */

    struct scope *content; /* NULL leaves it open */
    bool borrows_content;  /* from an ancestor or from a drop-in's source, so following it may never end */
    enum drop_in drop_in;

    /* These two are set only by template_set_load_whole. */
    const struct node *node;   /* in the template; NULL for what only a document describes */
    const char *instance_name; /* a legal idShort, less "{00}", that no sibling has */
};

struct candidate {
    struct candidate *next;
    struct candidate *last; /* in the first of a chain */
    const struct template_element *element;
};

enum lookup {
    BY_ID,
    BY_SUPPLEMENTAL_ID,
    BY_UNVERSIONED_ID,
    BY_UNVERSIONED_SUPPLEMENTAL_ID,
    BY_NAME,
    BY_STEM,
    PLACEHOLDERS, /* under the one key ANY_ELEMENT */
    LOOKUP_COUNT
};

#define ANY_ELEMENT "*"

/* The elements directly below one owner. */
struct scope {
    struct scope *next; /* in the set, which frees them */
    struct template_element *first;
    struct template_element *last;
    uint32_t count;
    struct map lookups[LOOKUP_COUNT]; /* to chains of struct candidate */
};

/* The first element inside, unless the content is borrowed. A recursion over these meets each element once.
 */
static inline struct template_element *own_content(const struct template_element *owner)
{
    return owner->content && !owner->borrows_content ? owner->content->first : NULL;
}

static inline bool words_have(const struct word *word, const char *text)
{
    while (word && strcmp(word->text, text) != 0)
        word = word->next;
    return word != NULL;
}

static inline void words_add(const struct word **words, struct arena *arena, const char *text, size_t length)
{
    struct word *word = arena_allocate(arena, sizeof *word);

    *word = (struct word){*words, arena_copy(arena, text, length)};
    *words = word;
}

#endif
