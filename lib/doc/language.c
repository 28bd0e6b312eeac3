#include "doc/language.h"

#include "base/setting.h"
#include "base/text.h"
#include "model/lexical.h"

#include <limits.h>

enum { LONGEST_TAG = 40, ENGLISH_RANK = INT_MAX - 1, NO_RANK = INT_MAX };

const char *user_languages(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_MESSAGES", "LANG"};
    const char *list = setting("LANGUAGE");
    const char *locale = NULL;

    for (size_t i = 0; i < COUNT_OF(variables) && !locale; i++)
        locale = setting(variables[i]);
    if (text_equals(locale, "C") || text_equals(locale, "POSIX"))
        return "en";
    if (list)
        return list;
    return locale && !text_starts_with(locale, "C.") ? locale : "en";
}

/* For "de_CH.UTF-8": 0 for de-CH, 1 for de, 2 for de-DE, otherwise -1. */
static int distance(const char *wanted, const char *tag)
{
    char range[LONGEST_TAG + 1] = "";

    for (size_t i = 0; i < LONGEST_TAG && !strchr(":.@", wanted[i]); i++)
        range[i] = (char)(wanted[i] == '_' ? '-' : wanted[i]);
    if (!*range)
        return -1;
    if (language_matches(range, tag))
        return strlen(range) == strlen(tag) || strchr(range, '-') ? 0 : 1;
    range[strcspn(range, "-")] = '\0';
    return !language_matches(range, tag) ? -1 : strlen(range) == strlen(tag) ? 1 : 2;
}

/* Lower is better. */
static int rank_of(const struct node *text, const char *languages)
{
    const char *tag = node_field_text(text, FIELD_LANGUAGE);
    int rank = 0;

    if (!tag || !node_field_text(text, FIELD_TEXT))
        return NO_RANK;
    for (const char *rest = languages; rest && *rest; rank += 3) {
        if (distance(rest, tag) >= 0)
            return rank + distance(rest, tag);
        rest += strcspn(rest, ":");
        rest += *rest == ':';
    }
    return language_matches("en", tag) ? ENGLISH_RANK : NO_RANK;
}

const struct node *best_translation(const struct node *texts, const char *languages)
{
    const struct node *best = NULL;
    int best_rank = NO_RANK;

    node_foreach (text, texts) {
        const int rank = rank_of(text, languages);

        if (rank < best_rank) {
            best = text;
            best_rank = rank;
        }
    }
    return best;
}

bool is_in_languages(const struct node *text, const char *languages)
{
    return rank_of(text, languages) < ENGLISH_RANK;
}
