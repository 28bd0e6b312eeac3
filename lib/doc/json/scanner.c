#include "doc/json/scanner.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/json/number.h"

#include <stdlib.h>

enum {
    WINDOW_SIZE = 64 * 1024,
    PADDING = 32,               /* that the search for a string's end may read past the zero byte */
    SURROGATE_PAIR_LENGTH = 12, /* \ud83d\ude00 */
};

void scanner_start(struct scanner *scanner, struct intake *intake, struct input *input)
{
    char *window = xmalloc(WINDOW_SIZE + PADDING);

    memset(window, 0, PADDING);
    *scanner = (struct scanner){window, window, (uintptr_t)window - 1, 1, window, input, intake, {0}, false};
}

void scanner_free(struct scanner *scanner)
{
    buffer_free(&scanner->scratch);
    free(scanner->window);
}

static size_t available(const struct scanner *scanner)
{
    return (size_t)(scanner->end - scanner->next);
}

/* Returns whether that many bytes are now in the window. */
static bool fill(struct scanner *scanner, size_t wanted)
{
    size_t length = available(scanner);

    if (length >= wanted)
        return true;
    memmove(scanner->window, scanner->next, length);
    scanner->line_origin -= (uintptr_t)(scanner->next - scanner->window);
    while (length < wanted && !scanner->input_ended) {
        const ssize_t count = input_read(scanner->input, scanner->window + length, WINDOW_SIZE - length,
                                         scanner->intake->error);

        if (count < 0)
            scanner->intake->stopped = true;
        if (count <= 0)
            scanner->input_ended = true;
        else
            length += (size_t)count;
    }
    memset(scanner->window + length, 0, PADDING);
    scanner->next = scanner->window;
    scanner->end = scanner->window + length;
    return length >= wanted;
}

static void pass_line_end(struct scanner *scanner)
{
    scanner->line++;
    scanner->line_origin = (uintptr_t)scanner->next++;
}

static const char *end_of_spaces(const char *text)
{
#ifdef __SSE2__
    for (;; text += sizeof(__m128i)) {
        const __m128i bytes = _mm_loadu_si128((const __m128i *)(const void *)text);
        const int spaces = _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(' ')));

        if (spaces != UINT16_MAX)
            return text + __builtin_ctz(~(unsigned)spaces);
    }
#else
    while (*text == ' ')
        text++;
    return text;
#endif
}

int scanner_skip_space(struct scanner *scanner)
{
    for (;;) {
        const char *next = *scanner->next == '\n' ? scanner->next : end_of_spaces(scanner->next);

        while (*next == '\t' || *next == '\r')
            next = end_of_spaces(next + 1);
        scanner->next = next;
        if (*next == '\n')
            pass_line_end(scanner);
        else if (next != scanner->end)
            return (unsigned char)*next;
        else if (!fill(scanner, 1))
            return SCANNER_END;
    }
}

static bool fail_at_end(struct scanner *scanner)
{
    return intake_fail(
        scanner->intake, FLAW_SYNTAX, scanner_position(scanner),
        "the file ends in the middle of the JSON text, so it is truncated; export or copy it again");
}

/* The value of \uXXXX, or -1. */
static int32_t unicode_escape_at(const char *text)
{
    int32_t value = 0;

    if (text[0] != '\\' || text[1] != 'u')
        return -1;
    for (size_t i = 2; i < SURROGATE_PAIR_LENGTH / 2; i++) {
        if (hex_digit_value(text[i]) < 0)
            return -1;
        value = value * 16 + hex_digit_value(text[i]);
    }
    return value;
}

static bool scan_unicode_escape(struct scanner *scanner)
{
    int32_t value = unicode_escape_at(scanner->next);
    size_t length = SURROGATE_PAIR_LENGTH / 2;
    char bytes[UTF8_MAX_BYTES];

    if (value >= 0xD800 && value <= 0xDFFF) {
        fill(scanner, SURROGATE_PAIR_LENGTH);

        const int32_t low = unicode_escape_at(scanner->next + length);

        if (value > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
            return intake_fail(
                scanner->intake, FLAW_ENCODING, scanner_position(scanner),
                "%.6s is half of a surrogate pair, and no character; the text was cut in the wrong place",
                scanner->next);
        value = 0x10000 + ((value - 0xD800) << 10) + (low - 0xDC00);
        length = SURROGATE_PAIR_LENGTH;
    }
    buffer_add(&scanner->scratch, bytes, utf8_encode((uint32_t)value, bytes));
    scanner->next += length;
    return true;
}

static bool scan_escape(struct scanner *scanner)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";

    if (!fill(scanner, 2) || (scanner->next[1] == 'u' && !fill(scanner, SURROGATE_PAIR_LENGTH / 2)))
        return fail_at_end(scanner);
    if (unicode_escape_at(scanner->next) >= 0)
        return scan_unicode_escape(scanner);

    const char *letter = scanner->next[1] ? strchr(letters, scanner->next[1]) : NULL;

    if (!letter)
        return intake_fail(scanner->intake, FLAW_SYNTAX, scanner_position(scanner),
                           "%s is not an escape of JSON; write a backslash as \\\\",
                           quote_bytes(scanner->next, 2).text);
    buffer_add_char(&scanner->scratch, meanings[letter - letters]);
    scanner->next += 2;
    return true;
}

static bool scan_beyond_ascii(struct scanner *scanner)
{
    uint32_t code_point;
    size_t size = utf8_decode(scanner->next, available(scanner), &code_point);

    if (!size) {
        const bool whole = fill(scanner, UTF8_MAX_BYTES);

        size = utf8_decode(scanner->next, available(scanner), &code_point);
        if (!size && !whole && (available(scanner) == 1 || utf8_is_continuation(scanner->next[1])))
            return fail_at_end(scanner);
    }
    if (!size)
        return intake_fail_at_byte(scanner->intake, scanner_position(scanner), (unsigned char)*scanner->next);
    buffer_add(&scanner->scratch, scanner->next, size);
    scanner->next += size;
    scanner->line_origin += size - 1;
    return true;
}

static bool fail_at_control_character(struct scanner *scanner)
{
    const struct position position = scanner_position(scanner);

    if (*scanner->next == '\n' || *scanner->next == '\r')
        return intake_fail(scanner->intake, FLAW_SYNTAX, position,
                           "the line ends inside a string; close the quote, or write the line break as \\n");
    return intake_fail(scanner->intake, FLAW_SYNTAX, position,
                       "a string holds the control character U+%04X; write it as \\u%04x",
                       (unsigned)*scanner->next, (unsigned)*scanner->next);
}

static struct token scratch_token(struct scanner *scanner, bool plain)
{
    buffer_reserve(&scanner->scratch, TOKEN_BLOCK);
    return (struct token){scanner->scratch.data, scanner->scratch.length, plain};
}

static bool scan_string(struct scanner *scanner, struct token *token)
{
    const struct position start = scanner_position(scanner);
    bool plain = true;

    buffer_clear(&scanner->scratch);
    scanner->next++;
    for (bool fine = true; fine;) {
        const char *stop = end_of_plain_text(scanner->next);

        buffer_add(&scanner->scratch, scanner->next, (size_t)(stop - scanner->next));
        scanner->next = stop;
        if (scanner->scratch.length > TEXT_LIMIT)
            return intake_fail_at_size(scanner->intake, start);
        if (*stop == '"') {
            *token = scratch_token(scanner, plain);
            scanner->next++;
            return true;
        }
        if (stop == scanner->end) {
            fine = fill(scanner, 1) || fail_at_end(scanner);
            continue;
        }
        plain = false;
        if (*stop == '\\')
            fine = scan_escape(scanner);
        else
            fine = (unsigned char)*stop >= 0x80 ? scan_beyond_ascii(scanner)
                                                : fail_at_control_character(scanner);
    }
    return false;
}

struct token scanner_string_slowly(struct scanner *scanner)
{
    struct token token = {0};

    return scan_string(scanner, &token) ? token : (struct token){0};
}

static bool belongs_to_word(char byte)
{
    return is_letter(byte) || is_digit(byte) || byte == '-' || byte == '+' || byte == '.';
}

bool scanner_word(struct scanner *scanner, struct token *token, enum node_kind *kind)
{
    const struct position start = scanner_position(scanner);
    struct buffer *word = &scanner->scratch;

    buffer_clear(word);
    while (fill(scanner, 1) && belongs_to_word(*scanner->next) && word->length <= TEXT_LIMIT)
        buffer_add_char(word, *scanner->next++);
    if (!word->length)
        return scanner_unexpected(scanner, "a value");
    *token = scratch_token(scanner, true);
    if (text_equals(word->data, "true") || text_equals(word->data, "false"))
        *kind = NODE_BOOLEAN;
    else if (text_equals(word->data, "null"))
        *kind = NODE_NULL;
    else if (is_json_number(word->data))
        *kind = NODE_NUMBER;
    else if (!available(scanner))
        return fail_at_end(scanner);
    else
        return intake_fail(
            scanner->intake, FLAW_SYNTAX, start,
            "%s is no JSON value; put text in double quotes, and write true, false and null in small letters",
            quote(word->data).text);
    return true;
}

static const char *likely_cause(uint32_t found)
{
    switch (found) {
    case '/':
    case '#':
        return "; JSON has no comments";
    case '\'':
    case 0x201C:
    case 0x201D:
    case 0x201E:
        return "; JSON takes only straight double quotes";
    case 0xA0:
        return "; that is a no-break space";
    case 0xFEFF:
        return "; that is a byte-order mark";
    default:
        return "";
    }
}

bool scanner_unexpected(struct scanner *scanner, const char *expected)
{
    uint32_t found;

    if (scanner_peek(scanner) == SCANNER_END)
        return fail_at_end(scanner);
    if ((unsigned char)*scanner->next >= 0x80)
        fill(scanner, UTF8_MAX_BYTES);

    const size_t size = utf8_decode(scanner->next, available(scanner), &found);

    if (!size)
        return intake_fail_at_byte(scanner->intake, scanner_position(scanner), (unsigned char)*scanner->next);
    return intake_fail(scanner->intake, FLAW_SYNTAX, scanner_position(scanner), "expected %s, but found %s%s",
                       expected, found == '"' ? "a quote" : quote_bytes(scanner->next, size).text,
                       likely_cause(found));
}

bool scanner_skip_to_next_message(struct scanner *scanner)
{
    while (fill(scanner, 1)) {
        if (*scanner->next == '{' && scanner_position(scanner).column == 1)
            return true;
        if (*scanner->next == '\n')
            pass_line_end(scanner);
        else
            scanner->next++;
    }
    return false;
}
