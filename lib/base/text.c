#include "base/text.h"

enum { LONGEST_SUGGESTED = 63 };

bool text_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    const size_t suffix_length = strlen(suffix);

    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

bool text_equals_ignoring_case(const char *one, const char *other)
{
    if (!one || !other)
        return false;
    for (; *one && to_lower(*one) == to_lower(*other); one++)
        other++;
    return !*one && !*other;
}

bool text_is_blank(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!is_space(text[i]))
            return false;
    return true;
}

const char *text_trim(const char *text, size_t *length)
{
    for (; *length && is_space(*text); --*length)
        text++;
    while (*length && is_space(text[*length - 1]))
        --*length;
    return text;
}

static size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* Insertions, deletions, replacements and swaps of neighbours; case is free. */
static size_t edit_distance(const char *one, size_t one_length, const char *other, size_t other_length)
{
    size_t rows[3][LONGEST_SUGGESTED + 1] = {{0}};

    for (size_t j = 0; j <= other_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= one_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];

        row[0] = i;
        for (size_t j = 1; j <= other_length; j++) {
            const char letter = to_lower(one[i - 1]);
            const char other_letter = to_lower(other[j - 1]);

            row[j] = smaller(smaller(above[j], row[j - 1]) + 1, above[j - 1] + (letter != other_letter));
            if (i > 1 && j > 1 && letter == to_lower(other[j - 2]) && other_letter == to_lower(one[i - 2]))
                row[j] = smaller(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[one_length % 3][other_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    const size_t length = strnlen(suggestion->word, LONGEST_SUGGESTED + 1);
    const size_t candidate_length = strlen(candidate);

    if (length > LONGEST_SUGGESTED || candidate_length > LONGEST_SUGGESTED)
        return;

    const size_t distance = edit_distance(suggestion->word, length, candidate, candidate_length);

    if (distance <= smaller(3, (length + 1) / 4) && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

/* Going back to the last star alone is enough, and keeps this from exploding. */
bool text_fits_stars(const char *pattern, const char *text, bool ignore_case)
{
    const char *after_star = NULL;
    const char *retry = NULL;

    while (*text) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = text;
        } else if (*pattern == *text || (ignore_case && to_lower(*pattern) == to_lower(*text))) {
            pattern++;
            text++;
        } else if (after_star) {
            pattern = after_star;
            text = ++retry;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}
