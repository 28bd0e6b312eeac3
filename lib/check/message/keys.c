/* The keys of an object that no table of the metamodel describes. */
#include "base/escape.h"
#include "base/text.h"
#include "check/message/message.h"

static unsigned index_of(const char *const *names, const char *name)
{
    unsigned i = 0;

    while (names[i] && !text_equals(names[i], name))
        i++;
    return i;
}

unsigned check_keys(const struct node *object, const char *const *names, unsigned required, enum rule error,
                    struct findings *findings)
{
    unsigned seen = 0;
    unsigned misspelt = 0;

    node_foreach (member, node_is(object, NODE_OBJECT) ? object : NULL) {
        struct suggestion suggestion = {.word = node_name(member)};
        const struct position key = {member->position.line, member->position.column - member->name_width};
        const unsigned known = index_of(names, suggestion.word);

        if (names[known] && seen & 1U << known)
            findings_add_here(findings, RULE_REPEATED_FIELD, key, member,
                              "the key \"%s\" appears twice; keep one", names[known]);
        seen |= 1U << known;
        for (unsigned i = 0; !names[known] && names[i]; i++)
            suggestion_offer(&suggestion, names[i]);
        if (suggestion.best && !node_member(object, suggestion.best)) {
            const unsigned meant = index_of(names, suggestion.best);

            findings_add_here(findings, meant < required ? error : RULE_MESSAGE_SPELLING, key, member,
                              "no peer knows the key %s; did you mean \"%s\"?", quote(suggestion.word).text,
                              suggestion.best);
            misspelt |= 1U << meant;
        }
    }
    return misspelt;
}
