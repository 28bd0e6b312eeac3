#include "model/lexical.h"

#include "base/utf8.h"
#include "model/cursor.h"

static bool is_token_byte(char byte)
{
    return is_letter_or_digit(byte) || is_one_of(byte, "-.+!#$%&'*^_`|~");
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

/* The rest of a quoted string, after its opening quote. */
static bool take_quoted(struct cursor *cursor)
{
    while (!cursor_take(cursor, '"')) {
        uint32_t code_point;

        cursor_take(cursor, '\\');
        if (cursor_done(cursor))
            return false;
        const size_t size = utf8_decode(cursor->at, (size_t)(cursor->end - cursor->at), &code_point);

        if (!size || code_point > 0xFF || code_point == 0x7F || (code_point < ' ' && code_point != '\t'))
            return false;
        cursor->at += size;
    }
    return true;
}

static bool take_parameter(struct cursor *cursor)
{
    cursor_take_while(cursor, is_blank);
    if (!cursor_take(cursor, ';'))
        return false;
    cursor_take_while(cursor, is_blank);
    if (!cursor_take_while(cursor, is_token_byte) || !cursor_take(cursor, '='))
        return false;
    return cursor_take(cursor, '"') ? take_quoted(cursor) : cursor_take_while(cursor, is_token_byte) > 0;
}

bool is_media_type(const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};

    if (!cursor_take_while(&cursor, is_token_byte) || !cursor_take(&cursor, '/') ||
        !cursor_take_while(&cursor, is_token_byte))
        return false;
    while (!cursor_done(&cursor))
        if (!take_parameter(&cursor))
            return false;
    return true;
}

/* Without branches, which random data would mispredict, and so that the compiler can vectorise. */
static inline unsigned char is_base64_digit(unsigned char byte)
{
    return (unsigned char)(((unsigned char)((byte | 0x20) - 'a') < 26) | ((unsigned char)(byte - '/') < 11) |
                           (byte == '+'));
}

static inline unsigned char is_printable_ascii(unsigned char byte)
{
    return (unsigned char)(byte - ' ') < 0x60;
}

/* Passes over whole blocks of bytes that belong, and returns the position after them. */
static inline size_t skip_blocks(const char *text, size_t position, size_t length,
                                 unsigned char (*belongs)(unsigned char))
{
    enum { BLOCK = 16 };

    for (; length - position >= BLOCK; position += BLOCK) {
        unsigned char all = 1;

        for (size_t i = 0; i < BLOCK; i++)
            all &= belongs((unsigned char)text[position + i]);
        if (!all)
            break;
    }
    return position;
}

/* Returns the position of the first byte that does not belong. */
static inline size_t skip(const char *text, size_t position, size_t length,
                          unsigned char (*belongs)(unsigned char))
{
    position = skip_blocks(text, position, length, belongs);
    while (position < length && belongs((unsigned char)text[position]))
        position++;
    return position;
}

bool is_base64(const char *text, size_t length)
{
    size_t digits = 0;
    size_t padding = 0;
    char last_digit = 0;

    for (size_t i = 0; i < length; i++) {
        const size_t start = i;

        i = skip(text, i, length, is_base64_digit);
        if (i > start) {
            if (padding)
                return false;
            digits += i - start;
            last_digit = text[i - 1];
        }
        if (i < length && text[i] == '=')
            padding++;
        else if (i < length && !is_space(text[i]))
            return false;
    }
    if (padding > 2 || (digits + padding) % 4)
        return false;
    /* The bits that the padding leaves over must be zero. */
    return !padding || is_one_of(last_digit, padding == 1 ? "AEIMQUYcgkosw048" : "AQgw");
}

bool is_xml_text(const char *text, size_t length)
{
    size_t position = 0;

    while ((position = skip(text, position, length, is_printable_ascii)) < length) {
        uint32_t code_point;
        const size_t size = utf8_decode(text + position, length - position, &code_point);

        if (!size || code_point == 0xFFFE || code_point == 0xFFFF ||
            (code_point < ' ' && !is_space(text[position])))
            return false;
        position += size;
    }
    return true;
}
