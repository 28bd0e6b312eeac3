#include "plant/caex/naming.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/text.h"
#include "base/utf8.h"
#include "model/lexical.h"

#include <stdio.h>
#include <stdlib.h>

enum { NAME_BYTES_IN_ID = 200 };

struct id_short id_short_from(const char *name)
{
    struct id_short result;
    size_t length = 0;

    if (!is_letter(*name))
        result.text[length++] = 'x';
    for (; *name && length < ID_SHORT_LIMIT; name++)
        if (!utf8_is_continuation(*name))
            result.text[length++] = (char)(is_letter(*name) || is_digit(*name) ? *name : '_');
    if (length == 1)
        result.text[length++] = '_';
    result.text[length] = '\0';
    return result;
}

struct id_short id_short_claim(struct scoped_map *taken, const void *scope, const char *name)
{
    const struct id_short plain = id_short_from(name);
    size_t *own_count = arena_allocate(&taken->keys, sizeof *own_count);
    size_t *count = scoped_add(taken, scope, 0, plain.text, own_count);
    struct id_short numbered = plain;

    *own_count = 1;
    while (count) {
        char suffix[sizeof "_18446744073709551615"];
        const size_t length = (size_t)snprintf(suffix, sizeof suffix, "_%zu", ++*count);

        memcpy(numbered.text + strnlen(plain.text, ID_SHORT_LIMIT - length), suffix, length + 1);
        if (!scoped_add(taken, scope, 0, numbered.text, own_count))
            break;
    }
    return numbered;
}

void add_node_namespace(struct buffer *out, const char *space)
{
    uint64_t index = 0;

    buffer_add_text(out, parse_count(space, &index) ? "ns=" : "nsu=");
    for (; *space; space++) {
        if (*space == ';' || *space == '%')
            buffer_add_text(out, *space == ';' ? "%3B" : "%25");
        else
            buffer_add_char(out, *space);
    }
    buffer_add_char(out, ';');
}

static void add_step(struct buffer *out, const char *text)
{
    const bool braced = *text == '{' && text_ends_with(text, "}");
    const size_t length = braced ? strlen(text) - 2 : strlen(text);
    char *step = xstrndup(braced ? text + 1 : text, length < NAME_BYTES_IN_ID ? length : NAME_BYTES_IN_ID);

    buffer_add_char(out, ':');
    escape_percent(out, step, "");
    free(step);
}

const char *asset_id_for(struct arena *arena, const char *prefix, const char *name, const char *id)
{
    struct buffer text = {0};

    add_step(&text, name);
    if (id)
        add_step(&text, id);

    const char *result = arena_printf(arena, "%s%s", prefix, buffer_text(&text));

    buffer_free(&text);
    return result;
}

const char *id_below(struct arena *arena, const char *id, const char *step)
{
    const char *separator = !strchr(id, '/') ? ":" : text_ends_with(id, "/") ? "" : "/";

    return arena_printf(arena, "%s%s%s", id, separator, step);
}

bool is_usable_asset_id(const char *id)
{
    const size_t length = strlen(id);

    return length && length <= ASSET_ID_LIMIT && utf8_is_valid(id, length) && is_xml_text(id, length);
}
