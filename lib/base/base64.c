#include "base/base64.h"

#include "base/text.h"

#include <stdint.h>

void base64_encode(struct buffer *out, const void *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    enum { PADDING = 64 };
    const unsigned char *next = bytes;
    char *text = buffer_reserve(out, (length + 2) / 3 * 4);

    for (size_t i = 0; i < length; i += 3) {
        const size_t left = length - i;
        const uint32_t bits =
            (uint32_t)(next[i] << 16 | (left > 1 ? next[i + 1] << 8 : 0) | (left > 2 ? next[i + 2] : 0));

        *text++ = digits[bits >> 18];
        *text++ = digits[bits >> 12 & 63];
        *text++ = digits[left > 1 ? bits >> 6 & 63 : PADDING];
        *text++ = digits[left > 2 ? bits & 63 : PADDING];
    }
    buffer_set_length(out, (size_t)(text - out->data));
}

static int digit_value(char digit)
{
    if (is_letter(digit))
        return digit <= 'Z' ? digit - 'A' : digit - 'a' + 26;
    if (is_digit(digit))
        return digit - '0' + 52;
    return digit == '+' ? 62 : digit == '/' ? 63 : -1;
}

size_t base64_size(const char *text, size_t length)
{
    size_t digits = 0;

    for (size_t i = 0; i < length; i++)
        digits += digit_value(text[i]) >= 0;
    return digits / 4 * 3 + digits % 4 * 3 / 4;
}

/* `most` is a multiple of three, so that no bits are left over where it stops. */
static size_t decode(struct buffer *out, const char *text, size_t length, size_t most)
{
    char *bytes = buffer_reserve(out, most);
    const char *end = bytes + most;
    uint32_t bits = 0;
    unsigned bit_count = 0;
    size_t i = 0;

    for (; i < length && bytes < end; i++) {
        const int digit = digit_value(text[i]);

        if (digit < 0)
            continue;
        bits = bits << 6 | (uint32_t)digit;
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            *bytes++ = (char)(bits >> bit_count & 0xFF);
        }
    }
    buffer_set_length(out, (size_t)(bytes - out->data));
    return i;
}

void base64_decode(struct buffer *out, const char *text, size_t length)
{
    decode(out, text, length, (length / 4 + 1) * 3);
}

size_t base64_decode_piece(struct buffer *out, const char *text, size_t length)
{
    enum { PIECE_SIZE = 3 * 4096 };

    return decode(out, text, length, PIECE_SIZE);
}
