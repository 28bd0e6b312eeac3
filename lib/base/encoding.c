#include "base/encoding.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

enum { CHUNK_SIZE = 32 * 1024, LONGEST_MARK = 4 };

static const struct {
    const char *mark;
    struct encoding encoding;
} marks[] = {
    {"\xEF\xBB\xBF", {"UTF-8", 3, false}},   {"\xFF\xFE\0\0", {"UTF-32LE", 4, true}},
    {"\0\0\xFE\xFF", {"UTF-32BE", 4, true}}, {"\xFF\xFE", {"UTF-16LE", 2, true}},
    {"\xFE\xFF", {"UTF-16BE", 2, true}},
};

static bool starts_document(char byte)
{
    return byte == '{' || byte == '[' || byte == '<' || is_space(byte);
}

bool encoding_detect(struct input *raw, struct encoding *encoding, struct error *error)
{
    size_t length = 0;
    const char *start = input_peek(raw, LONGEST_MARK, &length, error);

    if (!start)
        return false;
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        *encoding = marks[i].encoding;
        if (length >= encoding->mark_length && memcmp(start, marks[i].mark, encoding->mark_length) == 0)
            return true;
    }
    if (length >= LONGEST_MARK && starts_document(start[0]) && !start[1] && !start[3])
        *encoding = (struct encoding){start[2] ? "UTF-16LE" : "UTF-32LE", 0, true};
    else if (length >= LONGEST_MARK && !start[0] && !start[2] && starts_document(start[start[1] ? 1 : 3]))
        *encoding = (struct encoding){start[1] ? "UTF-16BE" : "UTF-32BE", 0, true};
    else
        *encoding = (struct encoding){"UTF-8", 0, false};
    return true;
}

struct census {
    size_t broken;   /* bytes that are not UTF-8 */
    size_t telling;  /* characters of UTF-8 whose bytes make no sense in Windows-1252, such as "Ã¤" */
    size_t zeros[2]; /* at even and at odd offsets */
    size_t size;
};

/* Leaves the last bytes, which may be the start of a character, unless they end the text. */
static size_t take_census(struct census *census, const char *text, size_t length, bool at_end)
{
    size_t i = 0;

    while (i < length && (at_end || length - i >= UTF8_MAX_BYTES)) {
        const unsigned char byte = (unsigned char)text[i];
        uint32_t code_point;
        const size_t size = byte < 0x80 ? 1 : utf8_decode(text + i, length - i, &code_point);

        if (!byte)
            census->zeros[(census->size + i) % 2]++;
        census->broken += !size;
        census->telling += size > 2 || (size == 2 && byte <= 0xC3);
        i += size ? size : 1;
    }
    census->size += i;
    return i;
}

bool encoding_guess(struct input *raw, const char *named, struct encoding *encoding, struct error *error)
{
    struct census census = {0};
    struct buffer text = {0};
    ssize_t count = 1;

    if (!encoding_detect(raw, encoding, error))
        return false;
    if (named && !encoding->mark_length)
        encoding->name = named;
    if (named || encoding->mark_length)
        return true;
    while (count > 0 &&
           (count = input_read(raw, buffer_reserve(&text, CHUNK_SIZE), CHUNK_SIZE, error)) >= 0) {
        buffer_set_length(&text, text.length + (size_t)count);
        buffer_drop_front(&text, take_census(&census, text.data, text.length, count == 0));
    }
    buffer_free(&text);
    if (census.zeros[0] + census.zeros[1] > census.size / 8)
        *encoding = (struct encoding){census.zeros[1] > census.zeros[0] ? "UTF-16LE" : "UTF-16BE", 0, true};
    else
        *encoding = (struct encoding){census.broken && !census.telling ? "WINDOWS-1252" : "UTF-8", 0, false};
    return count == 0;
}

static ssize_t read_unchanged(void *raw, void *bytes, size_t size, struct error *error)
{
    return input_read(raw, bytes, size, error);
}

struct decoder {
    struct input *raw;
    iconv_t converter;
    struct buffer undecoded; /* the start of a character whose end has not come yet */
    struct buffer decoded;
    size_t taken; /* bytes of `decoded` that the reader has had */
};

static void decode_pending(struct decoder *decoder, bool at_end)
{
    char *next = decoder->undecoded.data;
    size_t left = decoder->undecoded.length;

    while (left) {
        size_t room = left * UTF8_MAX_BYTES + 16;
        char *out = buffer_reserve(&decoder->decoded, room);
        const bool stopped = iconv(decoder->converter, &next, &left, &out, &room) == (size_t)-1;

        buffer_set_length(&decoder->decoded, (size_t)(out - decoder->decoded.data));
        if (stopped && errno == EINVAL && !at_end)
            break;
        if (stopped && errno != E2BIG) {
            buffer_add_char(&decoder->decoded, '\xFF');
            next++;
            left--;
        }
    }
    buffer_drop_front(&decoder->undecoded, decoder->undecoded.length - left);
}

static ssize_t read_decoded(void *state, void *bytes, size_t size, struct error *error)
{
    struct decoder *decoder = state;
    struct buffer *undecoded = &decoder->undecoded;

    while (decoder->taken == decoder->decoded.length) {
        const ssize_t count =
            input_read(decoder->raw, buffer_reserve(undecoded, CHUNK_SIZE), CHUNK_SIZE, error);

        if (count < 0 || (count == 0 && !undecoded->length))
            return count;
        buffer_set_length(undecoded, undecoded->length + (size_t)count);
        buffer_clear(&decoder->decoded);
        decoder->taken = 0;
        decode_pending(decoder, count == 0);
    }

    const size_t ready = decoder->decoded.length - decoder->taken;
    const size_t count = size < ready ? size : ready;

    memcpy(bytes, decoder->decoded.data + decoder->taken, count);
    decoder->taken += count;
    return (ssize_t)count;
}

static void close_decoder(void *state)
{
    struct decoder *decoder = state;

    iconv_close(decoder->converter);
    buffer_free(&decoder->undecoded);
    buffer_free(&decoder->decoded);
    free(decoder);
}

struct input *input_decode(struct input *raw, const struct encoding *encoding, struct error *error)
{
    static const struct input_operations unchanged = {read_unchanged, NULL};
    static const struct input_operations decoding = {read_decoded, close_decoder};
    char mark[LONGEST_MARK];

    if (encoding->mark_length && input_read(raw, mark, encoding->mark_length, error) < 0)
        return NULL;
    if (text_equals(encoding->name, "UTF-8"))
        return input_new(input_name(raw), &unchanged, raw);

    iconv_t converter = iconv_open("UTF-8", encoding->name);

    if ((intptr_t)converter == -1) {
        error_set(error, STATUS_INVALID, "the encoding %s is not known; save the file as UTF-8",
                  quote(encoding->name).text);
        return NULL;
    }

    struct decoder *decoder = xmalloc(sizeof *decoder);

    *decoder = (struct decoder){.raw = raw, .converter = converter};
    return input_new(input_name(raw), &decoding, decoder);
}

struct input *input_as_utf8(struct input *raw, struct error *error)
{
    struct encoding encoding;

    return encoding_detect(raw, &encoding, error) ? input_decode(raw, &encoding, error) : NULL;
}
