#include "base/escape.h"

#include "base/text.h"
#include "base/utf8.h"

#include <stdio.h>

static const char replacement_character[] = "\xEF\xBF\xBD";

static const char *short_escape(uint32_t code_point)
{
    return code_point == '\n' ? "\\n" : code_point == '\r' ? "\\r" : code_point == '\t' ? "\\t" : NULL;
}

static bool steers_terminal(uint32_t code_point)
{
    return code_point < 0x20 || (code_point >= 0x7F && code_point <= 0x9F) ||
           (code_point >= 0x2028 && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069);
}

/* Adds the first character, and returns the bytes that it took. */
static size_t add_character_for_terminal(struct buffer *out, const char *text, size_t length)
{
    uint32_t code_point;
    const size_t size = utf8_decode(text, length, &code_point);

    if (size && !steers_terminal(code_point))
        buffer_add(out, text, size);
    else if (size && short_escape(code_point))
        buffer_add_text(out, short_escape(code_point));
    else if (size > 1)
        buffer_printf(out, "\\u%04x", (unsigned)code_point);
    else
        buffer_printf(out, "\\x%02x", (unsigned char)*text);
    return size ? size : 1;
}

void escape_for_terminal(struct buffer *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length;) {
        const size_t plain_from = i;

        while (i < length && text[i] >= ' ' && text[i] < 0x7F)
            i++;
        buffer_add(out, text + plain_from, i - plain_from);
        if (i < length)
            i += add_character_for_terminal(out, text + i, length - i);
    }
}

void escape_json_string(struct buffer *out, const char *text, size_t length)
{
    size_t plain_from = 0;

    buffer_add_char(out, '"');
    for (size_t i = 0; i < length;) {
        uint32_t code_point = (unsigned char)text[i];

        if (code_point >= 0x20 && code_point < 0x7F && code_point != '"' && code_point != '\\') {
            i++;
            continue;
        }

        const size_t size = utf8_decode(text + i, length - i, &code_point);

        if (size && code_point > 0x9F) {
            i += size;
            continue;
        }
        buffer_add(out, text + plain_from, i - plain_from);
        if (!size)
            buffer_add_text(out, replacement_character);
        else if (short_escape(code_point))
            buffer_add_text(out, short_escape(code_point));
        else if (code_point == '"' || code_point == '\\')
            buffer_add_text(out, code_point == '"' ? "\\\"" : "\\\\");
        else
            buffer_printf(out, "\\u%04x", (unsigned)code_point);
        i += size ? size : 1;
        plain_from = i;
    }
    buffer_add(out, text + plain_from, length - plain_from);
    buffer_add_char(out, '"');
}

/* A parser would turn a bare CR into LF, and in an attribute all white space into spaces. */
static const char *xml_reference(uint32_t code_point, bool in_attribute)
{
    switch (code_point) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '\r':
        return "&#13;";
    case '"':
        return in_attribute ? "&quot;" : "\"";
    case '\n':
        return in_attribute ? "&#10;" : "\n";
    case '\t':
        return in_attribute ? "&#9;" : "\t";
    default:
        return NULL;
    }
}

static bool escape_xml(struct buffer *out, const char *text, size_t length, bool in_attribute)
{
    size_t plain_from = 0;
    bool whole = true;

    for (size_t i = 0; i < length;) {
        uint32_t code_point = (unsigned char)text[i];

        if (code_point >= 0x20 && code_point < 0x7F && code_point != '&' && code_point != '<' &&
            code_point != '>' && code_point != '"') {
            i++;
            continue;
        }

        const size_t size = utf8_decode(text + i, length - i, &code_point);

        if (size && code_point > 0x9F && code_point != 0xFFFE && code_point != 0xFFFF) {
            i += size;
            continue;
        }
        buffer_add(out, text + plain_from, i - plain_from);
        if (size && xml_reference(code_point, in_attribute)) {
            buffer_add_text(out, xml_reference(code_point, in_attribute));
        } else if (size && code_point >= 0x7F && code_point <= 0x9F) {
            buffer_printf(out, "&#%u;", (unsigned)code_point);
        } else {
            buffer_add_text(out, replacement_character);
            whole = false;
        }
        i += size ? size : 1;
        plain_from = i;
    }
    buffer_add(out, text + plain_from, length - plain_from);
    return whole;
}

bool escape_xml_text(struct buffer *out, const char *text, size_t length)
{
    return escape_xml(out, text, length, false);
}

bool escape_xml_attribute(struct buffer *out, const char *text, size_t length)
{
    return escape_xml(out, text, length, true);
}

void escape_html(struct buffer *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length;) {
        const size_t plain_from = i;

        while (i < length && text[i] >= ' ' && text[i] < 0x7F && !xml_reference((uint32_t)text[i], true))
            i++;
        buffer_add(out, text + plain_from, i - plain_from);
        if (i == length)
            break;

        const char *reference = xml_reference((unsigned char)text[i], true);

        if (reference)
            buffer_add_text(out, reference);
        i += reference ? 1 : add_character_for_terminal(out, text + i, length - i);
    }
}

struct quoted quote_bytes(const char *text, size_t length)
{
    /* An escaped byte takes at most four, so the tail always fits. */
    enum { HEAD_ROOM = 140, TAIL_BYTES = 36 };
    struct buffer out = {0};
    struct quoted quoted;
    size_t i = 0;

    while (i < length && out.length < HEAD_ROOM)
        i += add_character_for_terminal(&out, text + i, length - i);
    if (length - i > TAIL_BYTES) {
        buffer_add_text(&out, "...");
        for (i = length - TAIL_BYTES; i < length && utf8_is_continuation(text[i]);)
            i++;
    }
    escape_for_terminal(&out, text + i, length - i);
    snprintf(quoted.text, sizeof quoted.text, "\"%s\"", buffer_text(&out));
    buffer_free(&out);
    return quoted;
}

struct quoted quote(const char *text)
{
    return quote_bytes(text, strlen(text));
}

void add_xml_attribute(struct buffer *out, const char *name, const char *value)
{
    buffer_printf(out, " %s=\"", name);
    escape_xml_attribute(out, value, strlen(value));
    buffer_add_char(out, '"');
}

void escape_percent(struct buffer *out, const char *text, const char *also_plain)
{
    for (; *text; text++) {
        if (is_letter(*text) || is_digit(*text) || strchr("-._~", *text) || strchr(also_plain, *text))
            buffer_add_char(out, *text);
        else
            buffer_printf(out, "%%%02X", (unsigned char)*text);
    }
}
