/* Small questions about text, with answers that do not depend on the locale. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* An array of these strings that ends in NULL. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

/* White space as JSON and XML define it. */
static inline bool is_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

static inline char to_lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
}

/* 0 to 15, or -1. */
static inline int hex_digit_value(char byte)
{
    const char lower = to_lower(byte);

    return is_digit(byte) ? byte - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/* NULL equals nothing, so a missing value needs no test of its own. */
static inline bool text_equals(const char *one, const char *other)
{
    return one && other && strcmp(one, other) == 0;
}

/* For names and other short texts, where a call to memcmp costs more than the comparison. */
static ALWAYS_INLINE bool same_bytes(const char *one, const char *other, size_t length)
{
    enum { WORD = 8, HALF = 4 };

    if (length >= WORD) {
        for (size_t i = 0; i < length - WORD; i += WORD)
            if (memcmp(one + i, other + i, WORD) != 0)
                return false;
        return memcmp(one + length - WORD, other + length - WORD, WORD) == 0;
    }
    if (length >= HALF)
        return memcmp(one, other, HALF) == 0 && memcmp(one + length - HALF, other + length - HALF, HALF) == 0;
    return !length || (one[0] == other[0] && one[length / 2] == other[length / 2] &&
                       one[length - 1] == other[length - 1]);
}

static inline bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix);
bool text_equals_ignoring_case(const char *one, const char *other);
/* A star in the pattern stands for any text. */
bool text_fits_stars(const char *pattern, const char *text, bool ignore_case);
bool text_is_blank(const char *text, size_t length);
/* Returns the start of the text without its outer white space, and shortens the length to match. */
const char *text_trim(const char *text, size_t *length);

/* The search behind "did you mean": start with {.word = ...}, and offer each candidate. */
struct suggestion {
    const char *word;
    const char *best; /* NULL while no candidate is close enough to be a typing error */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

#endif
