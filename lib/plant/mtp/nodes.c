#include "plant/mtp/nodes.h"

#include "base/quantity.h"
#include "base/text.h"
#include "plant/caex/naming.h"

/* The data type of the attribute tells the type of the identifier. */
static char identifier_type(const struct caex *identifier)
{
    static const struct {
        const char *data_type;
        char letter;
    } types[] = {{"xs:ID", 'g'},
                 {"xs:base64Binary", 'b'},
                 {"xs:int", 'i'},
                 {"xs:integer", 'i'},
                 {"xs:unsignedInt", 'i'}};

    for (size_t i = 0; identifier->data_type && i < COUNT_OF(types); i++)
        if (text_equals_ignoring_case(identifier->data_type, types[i].data_type))
            return types[i].letter;
    return 's';
}

bool item_node_id(struct buffer *out, const struct caex *item)
{
    const struct caex *identifier = caex_child(item, CAEX_ATTRIBUTE, "Identifier");
    const char *space = caex_attribute_value(item, "Namespace");
    const char *text = identifier ? identifier->value : NULL;

    buffer_clear(out);
    if (!text)
        return false;
    /* Some writers give the whole node id. */
    if (!((text_starts_with(text, "ns=") || text_starts_with(text, "nsu=")) && strchr(text, ';'))) {
        if (space)
            add_node_namespace(out, space);
        buffer_add_char(out, identifier_type(identifier));
        buffer_add_char(out, '=');
    }
    buffer_add_text(out, text);
    return true;
}

const char *item_access(const struct caex *item)
{
    static const char *const names[] = {"none", "read", "write", "read-write"};
    const char *text = caex_attribute_value(item, "Access");
    uint64_t bits = 0;

    return text && parse_count(text, &bits) && bits < COUNT_OF(names) ? names[bits] : NULL;
}
