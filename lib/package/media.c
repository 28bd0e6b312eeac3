#include "package/media.h"

#include "base/buffer.h"
#include "base/text.h"
#include "package/name.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <strings.h>

#define OFFICE_TYPE(kind) "application/vnd.openxmlformats-officedocument." kind

static const struct format {
    const char *extension;
    const char *type;
    bool compressed;
} formats[] = {
    {"7z", "application/x-7z-compressed", true},
    {"aasx", "application/aas+zip", true},
    {"aml", "application/automationml-aml+xml", false},
    {"amlx", "application/automationml-amlx+zip", true},
    {"bmp", "image/bmp", false},
    {"bz2", "application/x-bzip2", true},
    {"csv", "text/csv", false},
    {"docx", OFFICE_TYPE("wordprocessingml.document"), true},
    {"gif", "image/gif", true},
    {"gz", "application/gzip", true},
    {"htm", "text/html", false},
    {"html", "text/html", false},
    {"jfif", "image/jpeg", true},
    {"jpeg", "image/jpeg", true},
    {"jpg", "image/jpeg", true},
    {"json", "application/json", false},
    {"md", "text/markdown", false},
    {"mp3", "audio/mpeg", true},
    {"mp4", "video/mp4", true},
    {"mtp", "application/zip", true},
    {"p7m", "application/pkcs7-mime", false},
    {"pdf", "application/pdf", false},
    {"png", "image/png", true},
    {"pptx", OFFICE_TYPE("presentationml.presentation"), true},
    {"step", "model/step", false},
    {"stp", "model/step", false},
    {"svg", "image/svg+xml", false},
    {"tgz", "application/gzip", true},
    {"tif", "image/tiff", false},
    {"tiff", "image/tiff", false},
    {"txt", "text/plain", false},
    {"webm", "video/webm", true},
    {"webp", "image/webp", true},
    {"xlsx", OFFICE_TYPE("spreadsheetml.sheet"), true},
    {"xml", "application/xml", false},
    {"xz", "application/x-xz", true},
    {"zip", "application/zip", true},
    {"zst", "application/zstd", true},
};

static const struct format *format_of(const char *name)
{
    static const struct format unknown = {"", UNKNOWN_MEDIA_TYPE, false};
    const char *extension = part_extension(name);

    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_equals_ignoring_case(extension, formats[i].extension))
            return &formats[i];
    return &unknown;
}

const char *media_type_guess(const char *name)
{
    return format_of(name)->type;
}

/* Each of these moves one piece of RFC 7231's grammar from *text to `out`. */
static bool take_token(const char **text, struct buffer *out)
{
    const char *start = *text;

    while (is_letter(**text) || is_digit(**text) || (**text && strchr("!#$%&'*+-.^_`|~", **text)))
        buffer_add_char(out, *(*text)++);
    return *text != start;
}

static bool take_character(const char **text, char wanted, struct buffer *out)
{
    if (**text != wanted)
        return false;
    buffer_add_char(out, *(*text)++);
    return true;
}

static bool take_value(const char **text, struct buffer *out)
{
    if (!take_character(text, '"', out))
        return take_token(text, out);
    while (**text >= ' ' && **text <= '~' && **text != '"' && **text != '\\')
        buffer_add_char(out, *(*text)++);
    return take_character(text, '"', out);
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

char *media_type_tidy(const char *type)
{
    struct buffer tidy = {0};
    const char *next = skip_blanks(type);
    bool valid = take_token(&next, &tidy) && take_character(&next, '/', &tidy) && take_token(&next, &tidy);

    for (next = skip_blanks(next); valid && *next; next = skip_blanks(next)) {
        valid = take_character(&next, ';', &tidy);
        next = skip_blanks(next);
        valid = valid && take_token(&next, &tidy) && take_character(&next, '=', &tidy) &&
                take_value(&next, &tidy);
    }
    if (valid)
        return buffer_release(&tidy);
    buffer_free(&tidy);
    return NULL;
}

bool media_is_type(const char *type)
{
    char *tidy = type ? media_type_tidy(type) : NULL;
    const bool is_type = tidy != NULL;

    free(tidy);
    return is_type;
}

bool media_is_image_type(const char *type)
{
    return strncasecmp(type, "image/", strlen("image/")) == 0;
}

/* In compressed data, two bytes picked at random are equal hardly more often than once in 256 times. */
static bool looks_random(const unsigned char *sample, size_t length)
{
    enum { SMALLEST_SAMPLE = 4096, ONCE_IN = 240 };
    uint64_t counts[UCHAR_MAX + 1] = {0};
    uint64_t equal_pairs = 0;

    for (size_t i = 0; i < length; i++)
        equal_pairs += 2 * counts[sample[i]]++;
    return length >= SMALLEST_SAMPLE && equal_pairs * ONCE_IN < (uint64_t)length * length;
}

bool media_is_compressed(const char *name, const void *sample, size_t length)
{
    return format_of(name)->compressed || looks_random(sample, length);
}

static bool has(const char *bytes, size_t length, const char *wanted)
{
    return memmem(bytes, length, wanted, strlen(wanted)) != NULL;
}

static bool starts(const char *bytes, size_t length, const char *wanted)
{
    return length >= strlen(wanted) && memcmp(bytes, wanted, strlen(wanted)) == 0;
}

const char *media_image_extension(const char *bytes, size_t length)
{
    if (starts(bytes, length, "\x89PNG"))
        return "png";
    if (starts(bytes, length, "\xff\xd8\xff"))
        return "jpg";
    return starts(bytes, length, "GIF8") ? "gif" : NULL;
}

bool media_is_encrypted(const char *bytes, size_t length)
{
    /* The object identifiers of enveloped-data and authEnveloped-data, which follow the first header. */
    static const char enveloped[] = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x03";
    static const char authenticated[] = "\x06\x0b\x2a\x86\x48\x86\xf7\x0d\x01\x09\x10\x01\x17";
    enum { DER_START = 24 };
    const size_t head = length < DER_START ? length : DER_START;

    if (starts(bytes, length, "\x30"))
        return has(bytes, head, enveloped) || has(bytes, head, authenticated);
    if (starts(bytes, length, "-----BEGIN CMS-----") || starts(bytes, length, "-----BEGIN PKCS7-----"))
        return true;
    return length && is_letter(*bytes) && has(bytes, length, "pkcs7-mime") &&
           has(bytes, length, "nveloped-data");
}
