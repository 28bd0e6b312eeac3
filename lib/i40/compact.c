#include "i40/compact.h"

#include "base/text.h"
#include "base/utf8.h"
#include "doc/json/number.h"

struct scanner {
    const char *next;
    const char *end;
    const char *uncopied; /* the text from here to `next` is still to be appended */
    struct buffer *out;
    struct compaction *result;
};

static bool fail(struct scanner *scanner, const char *fault)
{
    scanner->result->fault = scanner->next < scanner->end ? fault : "the JSON ends too early";
    return false;
}

static char peek(const struct scanner *scanner)
{
    return (char)(scanner->next < scanner->end ? *scanner->next : '\0');
}

static bool take(struct scanner *scanner, char byte)
{
    const bool found = peek(scanner) == byte;

    scanner->next += found;
    return found;
}

static bool take_word(struct scanner *scanner, const char *word)
{
    const size_t length = strlen(word);
    const bool found =
        (size_t)(scanner->end - scanner->next) >= length && !memcmp(scanner->next, word, length);

    scanner->next += found ? length : 0;
    return found;
}

static size_t output_position(const struct scanner *scanner)
{
    return scanner->out->length + (size_t)(scanner->next - scanner->uncopied);
}

static void copy_pending(struct scanner *scanner)
{
    buffer_add(scanner->out, scanner->uncopied, (size_t)(scanner->next - scanner->uncopied));
    scanner->uncopied = scanner->next;
}

static void drop_space(struct scanner *scanner)
{
    if (!is_space(peek(scanner)))
        return;
    copy_pending(scanner);
    while (is_space(peek(scanner)))
        scanner->next++;
    scanner->uncopied = scanner->next;
}

static bool scan_escape(struct scanner *scanner)
{
    if (!take(scanner, 'u')) {
        if (!peek(scanner) || !strchr("\"\\/bfnrt", peek(scanner)))
            return fail(scanner, "unknown escape in a string");
        scanner->next++;
        return true;
    }
    for (int digit = 0; digit < 4; digit++, scanner->next++)
        if (hex_digit_value(peek(scanner)) < 0)
            return fail(scanner, "\\u needs four hexadecimal digits");
    return true;
}

/* The opening quote has been taken. */
static bool scan_string(struct scanner *scanner)
{
    for (;;) {
        const char *next = end_of_plain_bytes(scanner->next, scanner->end);
        uint32_t code_point;

        scanner->next = next;
        if (take(scanner, '"'))
            return true;
        if (take(scanner, '\\')) {
            if (!scan_escape(scanner))
                return false;
            continue;
        }
        if ((unsigned char)peek(scanner) < ' ')
            return fail(scanner, "line break or control character in a string");

        const size_t length = utf8_decode(next, (size_t)(scanner->end - next), &code_point);

        if (!length)
            return fail(scanner, "the text is not UTF-8");
        if (code_point <= 0x9F) {
            copy_pending(scanner);
            buffer_printf(scanner->out, "\\u%04x", (unsigned)code_point);
            scanner->uncopied += length;
        }
        scanner->next += length;
    }
}

bool is_number_token(const char *text, size_t length)
{
    const char *end = text + length;

    return json_number_take(&text, end) && text == end;
}

static bool scan_value(struct scanner *scanner, unsigned depth);

static bool scan_member(struct scanner *scanner, unsigned depth)
{
    const bool is_frame = depth == 1 && take_word(scanner, "\"frame\"");

    if (!is_frame && !take(scanner, '"'))
        return fail(scanner, "expected a name in double quotes");
    if (!is_frame && !scan_string(scanner))
        return false;
    drop_space(scanner);
    if (!take(scanner, ':'))
        return fail(scanner, "expected ':'");

    const size_t start = output_position(scanner);

    if (!scan_value(scanner, depth))
        return false;
    if (is_frame) {
        scanner->result->frame_start = start;
        scanner->result->frame_length = output_position(scanner) - start;
    }
    return true;
}

static bool scan_container(struct scanner *scanner, char closer, unsigned depth)
{
    if (depth > COMPACT_MAX_DEPTH)
        return fail(scanner, "nested more than 512 levels deep");
    drop_space(scanner);
    if (take(scanner, closer))
        return true;
    do {
        drop_space(scanner);
        if (!(closer == '}' ? scan_member(scanner, depth) : scan_value(scanner, depth)))
            return false;
        drop_space(scanner);
    } while (take(scanner, ','));
    return take(scanner, closer) ||
           fail(scanner, closer == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
}

static bool scan_value(struct scanner *scanner, unsigned depth)
{
    drop_space(scanner);
    if (take(scanner, '"'))
        return scan_string(scanner);
    if (take(scanner, '{'))
        return scan_container(scanner, '}', depth + 1);
    if (take(scanner, '['))
        return scan_container(scanner, ']', depth + 1);
    if (peek(scanner) == '-' || is_digit(peek(scanner)))
        return json_number_take(&scanner->next, scanner->end) || fail(scanner, "expected a digit");
    return take_word(scanner, "true") || take_word(scanner, "false") || take_word(scanner, "null") ||
           fail(scanner, "expected a JSON value");
}

bool compact_json(const char *text, size_t length, struct buffer *out, struct compaction *result)
{
    struct scanner scanner = {.next = text, .end = text + length, .out = out, .result = result};
    const size_t old_length = out->length;

    *result = (struct compaction){0};
    take_word(&scanner, "\xEF\xBB\xBF");
    scanner.uncopied = scanner.next;
    if (scan_value(&scanner, 0)) {
        drop_space(&scanner);
        if (scanner.next == scanner.end) {
            copy_pending(&scanner);
            return true;
        }
        fail(&scanner, "more text follows the JSON value");
    }
    result->fault_offset = (size_t)(scanner.next - text);
    buffer_set_length(out, old_length);
    return false;
}
