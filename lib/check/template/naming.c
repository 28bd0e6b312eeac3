#include "check/template/naming.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Takes "0173-1#02-AAC895#008" off the front, whichever delimiters it has, and appends it with these. */
static bool take_eclass_irdi(struct buffer *out, const char **text)
{
    static const char delimiters[] = "-#/_";
    static const char *const joints[] = {"", "-", "#", "-", "#"};
    static const size_t widths[] = {4, 1, 2, 6, 3};
    const size_t start = out->length;
    const char *rest = *text;

    if (!text_starts_with(rest, "0173"))
        return false;
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        const char *part = rest + strspn(rest, delimiters);
        size_t width = 0;

        while (is_digit(part[width]) || is_letter(part[width]))
            width++;
        if (width != widths[i] && i == COUNT_OF(widths) - 1)
            break; /* it has no version */
        if (width != widths[i]) {
            buffer_set_length(out, start);
            return false;
        }
        buffer_add_text(out, joints[i]);
        buffer_add(out, part, width);
        rest = part + width;
    }
    *text = rest;
    return true;
}

static const char *after_eclass_address(const char *id)
{
    static const char *const addresses[] = {"https://api.eclass-cdp.com/", "http://api.eclass-cdp.com/"};

    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        if (text_starts_with(id, addresses[i]) && is_digit(id[strlen(addresses[i])]))
            return id + strlen(addresses[i]);
    return id;
}

/* Rewrites the end of the buffer, from `start` on. */
static void respell_irdi(struct buffer *out, size_t start)
{
    const char *irdi = after_eclass_address(buffer_text(out) + start);

    if (!is_digit(*irdi))
        return;

    char *copy = xstrdup(irdi);

    buffer_set_length(out, start);
    for (const char *rest = copy; *rest;) {
        if (*rest == '*' || *rest == '~')
            rest += 1 + count_digits(rest + 1);
        else if (!take_eclass_irdi(out, &rest))
            buffer_add_char(out, *rest++);
    }
    free(copy);
}

void semantic_id_add(struct buffer *out, const char *value)
{
    const size_t start = out->length;

    for (; *value; value++)
        if (!is_space(*value))
            buffer_add_char(out, *value);
    respell_irdi(out, start);
    if (out->length > start && out->data[out->length - 1] == '/')
        buffer_set_length(out, out->length - 1);
}

const struct node *semantic_reference_of(const struct node *element)
{
    const struct node *own = node_field(element, FIELD_SEMANTIC_ID);

    if (own || !element->parent)
        return own;
    return node_field(element->parent->parent, FIELD_SEMANTIC_ID_LIST_ELEMENT);
}

const char *semantic_id_of(struct buffer *out, const struct node *reference)
{
    buffer_clear(out);
    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const char *value = node_field_text(key, FIELD_VALUE);

        if (out->length)
            buffer_add_char(out, ' ');
        semantic_id_add(out, value ? value : "");
    }
    return buffer_text(out);
}

/* The length of the version that starts at `text`, within `id`; or 0. */
static size_t version_length(const char *id, const char *text, bool is_iri)
{
    if (*text == ':' && text_starts_with(id, "urn:samm:")) {
        const size_t length = 1 + strspn(text + 1, "0123456789.");

        return length > 1 && (!text[length] || text[length] == '#') ? length : 0;
    }

    size_t length = *text == (is_iri ? '/' : '#') ? 1 + count_digits(text + 1) : 0;

    if (length < 2)
        return 0;
    if (is_iri) {
        if (text[length] != '/' || !is_digit(text[length + 1]))
            return 0;
        length += 1 + count_digits(text + length + 1);
    }
    return !text[length] || text[length] == '/' || text[length] == ' ' ? length : 0;
}

const char *semantic_id_without_version(struct buffer *out, const char *id)
{
    const char *after_scheme = strstr(id, "://");

    buffer_clear(out);
    for (const char *rest = after_scheme ? after_scheme : id; *rest;) {
        const size_t length = version_length(id, rest, after_scheme != NULL);

        if (length)
            rest += length;
        else
            buffer_add_char(out, *rest++);
    }
    return buffer_text(out);
}

static unsigned long major_version(const char *id)
{
    const bool is_iri = strstr(id, "://") != NULL;

    for (const char *rest = id; *rest; rest++)
        if (*rest != '#' && version_length(id, rest, is_iri))
            return strtoul(rest + 1, NULL, 10);
    return 0;
}

bool semantic_ids_share_major_version(const char *one, const char *other)
{
    return major_version(one) == major_version(other);
}

size_t name_length_without_placeholder(const char *name)
{
    const size_t length = strlen(name);
    const char *brace = strrchr(name, '{');

    if (brace && name[length - 1] == '}')
        return (size_t)(brace - name);
    if (!text_ends_with(name, "__"))
        return length;

    size_t start = length - 2;

    while (start && is_digit(name[start - 1]))
        start--;
    return start >= 2 && start < length - 2 && text_starts_with(name + start - 2, "__") ? start - 2 : length;
}

bool name_is_numbered(const char *name)
{
    return name[name_length_without_placeholder(name)] != '\0';
}

size_t name_stem_length(const char *name)
{
    size_t length = name_length_without_placeholder(name);

    while (length && (is_digit(name[length - 1]) || name[length - 1] == '_'))
        length--;
    return length;
}
