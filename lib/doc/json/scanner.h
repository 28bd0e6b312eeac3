/* The tokens of JSON, from a window that moves over the input. */
#ifndef DOC_JSON_SCANNER_H
#define DOC_JSON_SCANNER_H

#include "doc/intake.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { SCANNER_END = -1 };

struct scanner {
    const char *next;
    const char *end;       /* a zero byte stands here, so that loops need not compare with it */
    uintptr_t line_origin; /* the address that column 0 would have, were every character one byte */
    uint32_t line;
    char *window;
    struct input *input;
    struct intake *intake;
    struct buffer scratch; /* for a token that has escapes, or crosses the window's end */
    bool input_ended;
};

/* This many bytes may be read past a token, so that it can be copied in whole blocks. */
enum { TOKEN_BLOCK = 16 };

/* Valid until the scanner moves on. */
struct token {
    const char *text;
    size_t length;
    bool plain; /* printable ASCII throughout */
};

void scanner_start(struct scanner *scanner, struct intake *intake, struct input *input);
void scanner_free(struct scanner *scanner);

static inline struct position scanner_position(const struct scanner *scanner)
{
    return (struct position){scanner->line, (uint32_t)((uintptr_t)scanner->next - scanner->line_origin)};
}

int scanner_skip_space(struct scanner *scanner);

/* The next byte that is not white space, or SCANNER_END. */
static inline int scanner_peek(struct scanner *scanner)
{
    const unsigned char byte = (unsigned char)*scanner->next;

    if (byte > ' ')
        return byte;
    /* Indented JSON has one space after each colon. */
    if (byte == ' ' && (unsigned char)scanner->next[1] > ' ')
        return (unsigned char)*++scanner->next;
    return scanner_skip_space(scanner);
}

/* The first byte that is a quote, a backslash, a control character or beyond ASCII. */
static inline const char *end_of_plain_text(const char *text)
{
#ifdef __SSE2__
    for (;; text += sizeof(__m128i)) {
        const __m128i bytes = _mm_loadu_si128((const __m128i *)(const void *)text);
        const __m128i marks = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')),
                                           _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')));
        const int found = _mm_movemask_epi8(_mm_or_si128(marks, _mm_cmplt_epi8(bytes, _mm_set1_epi8(' '))));

        if (found)
            return text + __builtin_ctz((unsigned)found);
    }
#else
    while ((signed char)*text >= ' ' && *text != '"' && *text != '\\')
        text++;
    return text;
#endif
}

/* The text is NULL after a failure. */
struct token scanner_string_slowly(struct scanner *scanner);

/* Reads the string whose opening quote is next. */
static ALWAYS_INLINE bool scanner_string(struct scanner *scanner, struct token *token)
{
    const char *start = scanner->next + 1;
    const char *stop = end_of_plain_text(start);

    if (*stop != '"') {
        *token = scanner_string_slowly(scanner);
        return token->text != NULL;
    }
    *token = (struct token){start, (size_t)(stop - start), true};
    scanner->next = stop + 1;
    return true;
}

/* Reads a number, true, false or null. */
bool scanner_word(struct scanner *scanner, struct token *token, enum node_kind *kind);
/* Fails, with the likely cause of finding something else than was expected. */
RARELY bool scanner_unexpected(struct scanner *scanner, const char *expected);
/* Moves on to the next "{" in the first column; false when the input ends first. */
bool scanner_skip_to_next_message(struct scanner *scanner);

#endif
