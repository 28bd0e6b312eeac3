#include "package/signature/manifest_uri.h"

#include "base/text.h"
#include "package/digest.h"

static bool is_escape(const char *text)
{
    return text[0] == '%' && hex_digit_value(text[1]) >= 0 && hex_digit_value(text[2]) >= 0;
}

static void add_encoded(struct buffer *out, const char *text)
{
    for (const char *next = text; *next; next++)
        if (is_letter(*next) || is_digit(*next) || strchr("/-._~!$&'()*+,;=:@", *next) || is_escape(next))
            buffer_add_char(out, *next);
        else
            buffer_printf(out, "%%%02X", (unsigned char)*next);
}

void manifest_uri_format(struct buffer *out, const char *name, const char *type)
{
    add_encoded(out, name);
    buffer_add_text(out, TYPE_QUERY);
    add_encoded(out, type);
}

static bool spells(const char *text, const char *plain, bool (*equals)(const char *, const char *))
{
    struct buffer encoded = {0};

    add_encoded(&encoded, plain);

    const bool same = equals(text, plain) || equals(text, buffer_text(&encoded));

    buffer_free(&encoded);
    return same;
}

bool spells_part_name(const char *text, const char *name)
{
    return spells(text, name, text_equals_ignoring_case);
}

bool spells_content_type(const char *text, const char *type)
{
    return spells(text, type, text_equals);
}
