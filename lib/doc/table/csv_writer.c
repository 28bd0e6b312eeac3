#include "doc/table/csv_writer.h"

#include "base/text.h"
#include "model/xsd.h"

/* Apostrophes are passed over, so that a text which has its own gets one more, and keeps them. */
static bool needs_guard(const char *text, size_t length)
{
    size_t start = 0;

    if (length && *text == '-' &&
        (length == 1 || ((is_digit(text[1]) || text[1] == '.') && xsd_is_valid(XSD_DOUBLE, text, length))))
        return false;
    while (start < length && (text[start] == '\'' || text[start] == ' ' || text[start] == '\n'))
        start++;
    return start < length && text[start] && strchr("=+-@\t\r", text[start]);
}

bool csv_is_guarded(const char *text, size_t length)
{
    return length && *text == '\'' && needs_guard(text + 1, length - 1);
}

/* Also for the other separators, at which a spreadsheet might start a cell with a formula. */
static bool needs_quotes(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] == '"' || text[i] == ',' || text[i] == ';' || (unsigned char)text[i] < ' ')
            return true;
    return length && (*text == ' ' || text[length - 1] == ' ');
}

void csv_add_cell(struct buffer *out, const char *text, size_t length)
{
    const char *quotes = needs_quotes(text, length) ? "\"" : "";

    buffer_add_text(out, quotes);
    if (needs_guard(text, length))
        buffer_add_char(out, '\'');
    for (const char *quote; (quote = memchr(text, '"', length)); text = quote + 1) {
        buffer_add(out, text, (size_t)(quote + 1 - text));
        buffer_add_char(out, '"');
        length -= (size_t)(quote + 1 - text);
    }
    buffer_add(out, text, length);
    buffer_add_text(out, quotes);
}
