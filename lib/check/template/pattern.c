#include "check/template/pattern.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_EXPRESSION = 8000,
    LONGEST_TEXT = 10000,
    WORKSPACE_INTS = 1500, /* room for 250 states at once */
    MOST_SUBMATCHES = 10,  /* look-arounds and the like, each of which may read the text again */
};

struct pattern {
    struct pattern *next;
    pcre2_code *code;
    pcre2_match_context *limits;
};

/* Letters are those of all scripts, with the marks that some of them write vowels with. Digits are 0 to 9,
   as in POSIX. PCRE2's own Unicode classes differ in both. */
static const struct respelling {
    const char *from;
    const char *inside; /* a bracket expression; NULL leaves it */
    const char *outside;
} respellings[] = {
    {"[:alpha:]", "\\p{L}\\p{M}\\p{Nl}", NULL}, {"[:alnum:]", "\\p{L}\\p{M}\\p{Nl}\\p{Nd}", NULL},
    {"[:punct:]", "\\p{P}\\p{S}", NULL},        {"[:digit:]", "0-9", NULL},
    {"[:xdigit:]", "0-9A-Fa-f", NULL},          {"\\d", "0-9", "[0-9]"},
    {"\\D", "\\x00-/:-\\x{10FFFF}", "[^0-9]"},
};

static const char *take_respelt(const char **text, bool is_inside)
{
    for (size_t i = 0; i < COUNT_OF(respellings); i++) {
        const char *replacement = is_inside ? respellings[i].inside : respellings[i].outside;

        if (replacement && text_starts_with(*text, respellings[i].from)) {
            *text += strlen(respellings[i].from);
            return replacement;
        }
    }
    return NULL;
}

/* The bytes at the front that belong together: an escape, a named class, or the opening of a bracket. */
static size_t token_length(const char *text, bool is_inside)
{
    if (*text == '\\')
        return text[1] ? 2 : 1;
    if (*text != '[')
        return 1;
    if (is_inside) {
        const size_t name = text[1] == ':' ? 2 + strspn(text + 2, "^abcdefghijklmnopqrstuvwxyz") : 0;

        return name && text_starts_with(text + name, ":]") ? name + 2 : 1;
    }

    const size_t length = 1 + (text[1] == '^');

    return length + (text[length] == ']');
}

static void respell(struct buffer *out, const char *expression)
{
    bool is_inside = false;

    for (const char *rest = expression; *rest;) {
        const char *replacement = take_respelt(&rest, is_inside);

        if (replacement) {
            buffer_add_text(out, replacement);
            continue;
        }

        const size_t length = token_length(rest, is_inside);

        buffer_add(out, rest, length);
        /* Only the newer PCRE2 reads {,3} as {0,3}. */
        if (!is_inside && text_starts_with(rest, "{,") && is_digit(rest[2]))
            buffer_add_char(out, '0');
        is_inside = is_inside ? *rest != ']' : *rest == '[';
        rest += length;
    }
}

const struct pattern *pattern_compile(struct pattern **all, const char *expression, struct error *error)
{
    const uint32_t options = PCRE2_UTF | PCRE2_UCP | PCRE2_ANCHORED | PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY |
                             PCRE2_NO_AUTO_POSSESS | PCRE2_NEVER_BACKSLASH_C;
    struct buffer respelt = {0};
    int cause = 0;
    PCRE2_SIZE offset = 0;

    if (strlen(expression) > LONGEST_EXPRESSION) {
        error_set(error, STATUS_INVALID, "it is longer than %d bytes", LONGEST_EXPRESSION);
        return NULL;
    }
    respell(&respelt, expression);

    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)buffer_text(&respelt), respelt.length, options, &cause, &offset, NULL);

    buffer_free(&respelt);
    if (!code) {
        PCRE2_UCHAR message[200];

        pcre2_get_error_message(cause, message, sizeof message);
        error_set(error, STATUS_INVALID, "%s", (const char *)message);
        return NULL;
    }

    struct pattern *pattern = xmalloc(sizeof *pattern);

    *pattern = (struct pattern){*all, code, pcre2_match_context_create(NULL)};
    if (!pattern->limits)
        out_of_memory();
    pcre2_set_match_limit(pattern->limits, MOST_SUBMATCHES);
    pcre2_set_depth_limit(pattern->limits, MOST_SUBMATCHES);
    *all = pattern;
    return pattern;
}

enum fit pattern_match(const struct pattern *pattern, const char *text, size_t length)
{
    if (length > LONGEST_TEXT)
        return FIT_TOO_COSTLY;

    pcre2_match_data *match = pcre2_match_data_create(1, NULL);
    int workspace[WORKSPACE_INTS];

    if (!match)
        out_of_memory();

    const int result = pcre2_dfa_match(pattern->code, (PCRE2_SPTR)text, length, 0, 0, match, pattern->limits,
                                       workspace, WORKSPACE_INTS);
    /* This matcher cannot be made to anchor the end, but it gives the longest match first. */
    const bool is_whole = result >= 0 && pcre2_get_ovector_pointer(match)[1] == length;

    pcre2_match_data_free(match);
    return is_whole ? FIT_YES : result >= 0 || result == PCRE2_ERROR_NOMATCH ? FIT_NO : FIT_TOO_COSTLY;
}

void patterns_free(struct pattern *all)
{
    while (all) {
        struct pattern *next = all->next;

        pcre2_code_free(all->code);
        pcre2_match_context_free(all->limits);
        free(all);
        all = next;
    }
}
