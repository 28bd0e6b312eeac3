#include "package/name.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <strings.h>

static bool is_unreserved(char byte)
{
    return is_letter(byte) || is_digit(byte) || (byte && strchr("-._~", byte));
}

static bool may_stand_unencoded(char byte)
{
    return is_unreserved(byte) || (byte && strchr("!$&'()*+,;=:@", byte));
}

static bool is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == '\x7f';
}

/* The byte that %XX at the start of the text stands for, or -1. */
static int encoded_byte(const char *text)
{
    if (text[0] != '%' || hex_digit_value(text[1]) < 0 || hex_digit_value(text[2]) < 0)
        return -1;
    return hex_digit_value(text[1]) * 16 + hex_digit_value(text[2]);
}

static bool is_dots(const char *segment, size_t length, size_t dots)
{
    return length == dots && strncmp(segment, "..", dots) == 0;
}

static const char *character_fault(const char *next)
{
    const int encoded = encoded_byte(next);

    if (encoded == '/' || encoded == '\\')
        return "has a percent-encoded slash";
    if (encoded >= 0)
        return is_unreserved((char)encoded) ? "percent-encodes a character that must stand as it is" : NULL;
    if (*next == '\\')
        return "has a backslash";
    if (*next == ' ')
        return "has a space that is not written as %20";
    return may_stand_unencoded(*next) ? NULL : "has a character that is not percent-encoded";
}

const char *part_name_fault(const char *name)
{
    if (*name != '/')
        return "does not start with a slash";
    for (const char *next = name; *next; next++) {
        const bool ends_segment = next[1] == '/' || !next[1];
        const char *fault = *next == '/' ? NULL : character_fault(next);

        if (fault)
            return fault;
        if (ends_segment && *next == '/')
            return "has an empty segment";
        if (ends_segment && *next == '.')
            return "has a segment that ends in a dot";
    }
    return NULL;
}

static const char *path_hazard(const char *path)
{
    if (*path == '/' || (is_letter(path[0]) && path[1] == ':'))
        return "is an absolute path";
    for (const char *next = path; *next; next++) {
        if (*next == '\\')
            return "has a backslash";
        if (is_control(*next))
            return "has a control character";
    }
    for (const char *segment = path;; segment++) {
        const size_t length = strcspn(segment, "/");

        if (is_dots(segment, length, 2))
            return "has a \"..\" segment";
        if (!length || is_dots(segment, length, 1))
            return "has an empty or \".\" segment";
        segment += length;
        if (!*segment)
            return NULL;
    }
}

const char *part_name_hazard(const char *name)
{
    char *path = percent_decode(name + 1);
    const char *hazard = path_hazard(path);

    free(path);
    return hazard;
}

char *percent_decode(const char *text)
{
    char *decoded = xstrdup(text);
    char *end = decoded;

    while (*text) {
        const int encoded = encoded_byte(text);

        *end++ = (char)(encoded > 0 ? encoded : *text);
        text += encoded > 0 ? 3 : 1;
    }
    *end = '\0';
    return decoded;
}

char *part_name_from_path(const char *path)
{
    struct buffer name = {0};

    buffer_add_char(&name, '/');
    for (const char *next = path; *next; next++) {
        const bool ends_segment = next[1] == '/' || !next[1];

        if (*next == '/' && name.data[name.length - 1] == '/')
            continue;
        if (*next == '\\' || is_control(*next) || (*next == '.' && ends_segment) ||
            (*next == ':' && name.length == 2))
            buffer_add_char(&name, '_');
        else if (*next == '/' || may_stand_unencoded(*next))
            buffer_add_char(&name, *next);
        else
            buffer_printf(&name, "%%%02X", (unsigned char)*next);
    }
    if (name.data[name.length - 1] == '/')
        buffer_add_char(&name, '_');
    return buffer_release(&name);
}

static bool is_portable(uint32_t code_point)
{
    if (code_point < 0x80)
        return code_point == '/' || (may_stand_unencoded((char)code_point) && !strchr(":*", (int)code_point));
    /* The rest of Unicode's control characters and spaces. */
    return code_point > 0xA0 && code_point != 0x1680 && code_point != 0x180E &&
           !(code_point >= 0x2000 && code_point <= 0x200B) &&
           !(code_point >= 0x2028 && code_point <= 0x202F) && code_point != 0x205F && code_point != 0x3000;
}

char *part_name_portable(const char *name)
{
    char *plain = part_name_resolve("/", name);
    char *path = percent_decode(plain);
    const char *end = path + strlen(path);
    struct buffer tame = {0};

    for (const char *next = path; next < end;) {
        uint32_t code_point;
        const size_t length = utf8_decode(next, (size_t)(end - next), &code_point);

        if (length && is_portable(code_point))
            buffer_add(&tame, next, length);
        else
            buffer_add_char(&tame, '_');
        next += length ? length : 1;
    }

    char *portable = part_name_from_path(buffer_text(&tame));

    buffer_free(&tame);
    free(path);
    free(plain);
    return portable;
}

char *part_key(const char *path)
{
    char *key = xstrdup(path + strspn(path, "/\\"));

    for (char *next = key; *next; next++)
        *next = (char)(*next == '\\' ? '/' : to_lower(*next));
    return key;
}

const char *part_extension(const char *name)
{
    const char *dot = strrchr(name, '.');

    return dot && !strpbrk(dot, "/\\") ? dot + 1 : "";
}

static void append_segments(struct buffer *name, const char *text, size_t length)
{
    for (const char *segment = text; segment < text + length;) {
        const size_t size = strcspn(segment, "/\\");

        if (is_dots(segment, size, 2)) {
            const char *slash = memrchr(buffer_text(name), '/', name->length);

            buffer_set_length(name, slash ? (size_t)(slash - name->data) : 0);
        } else if (size && !is_dots(segment, size, 1)) {
            buffer_add_char(name, '/');
            buffer_add(name, segment, size);
        }
        segment += size + (segment[size] != '\0');
    }
}

char *part_name_resolve(const char *base, const char *reference)
{
    const char *folder_end = strrchr(base, '/');
    struct buffer name = {0};

    if (folder_end && *reference != '/' && *reference != '\\')
        append_segments(&name, base, (size_t)(folder_end - base));
    append_segments(&name, reference, strlen(reference));
    if (!name.length)
        buffer_add_char(&name, '/');
    return buffer_release(&name);
}

char *relationships_name(const char *source)
{
    const char *file = strrchr(source, '/') + 1;

    return xasprintf("%.*s_rels/%s.rels", (int)(file - source), source, file);
}

char *relationships_source(const char *name)
{
    static const char folder[] = "/_rels";
    const size_t folder_length = sizeof folder - 1;
    const char *slash = strrchr(name, '/');

    if (!slash || (size_t)(slash - name) < folder_length ||
        strncasecmp(slash - folder_length, folder, folder_length) != 0 ||
        !text_equals_ignoring_case(part_extension(name), "rels"))
        return NULL;
    return xasprintf("%.*s%.*s", (int)(slash - folder_length - name), name,
                     (int)(strlen(slash) - strlen(".rels")), slash);
}

const char *reference_local_path(const char *reference)
{
    size_t scheme = 0;

    if (strncasecmp(reference, "file:", strlen("file:")) == 0) {
        const char *path = reference + strlen("file:");

        /* Writers put one, two or three slashes before a part name. */
        while (path[0] == '/' && path[1] == '/')
            path++;
        return *path ? path : NULL;
    }
    while (is_letter(reference[scheme]) ||
           (scheme && reference[scheme] && strchr("0123456789+-.", reference[scheme])))
        scheme++;
    /* One letter and a colon is a Windows drive. */
    if ((scheme > 1 && reference[scheme] == ':') || text_starts_with(reference, "//"))
        return NULL;
    return text_is_blank(reference, strlen(reference)) ? NULL : reference;
}

const char *value_fragment(const char *value, const char *found_path)
{
    return strchr(value, '#') && !strchr(found_path, '#') ? strchr(value, '#') : "";
}
