#include "doc/value.h"

#include "base/base64.h"
#include "base/escape.h"
#include "base/text.h"

#include <inttypes.h>
#include <zlib.h>

static void add_text(struct buffer *out, const char *text)
{
    escape_for_terminal(out, text, strlen(text));
}

static bool has_text(const struct node *node)
{
    return node && node->kind > NODE_ARRAY && node->kind != NODE_NULL && node->length;
}

void value_add_fingerprint(struct buffer *out, uint64_t size, uint32_t checksum)
{
    buffer_printf(out, "%" PRIu64 " byte%s, CRC-32 %08" PRIx32, size, size == 1 ? "" : "s", checksum);
}

static void add_blob(struct buffer *out, const struct node *base64)
{
    struct buffer piece = {0};
    uLong checksum = 0;
    uint64_t size = 0;

    for (size_t taken = 0; taken < base64->length; buffer_clear(&piece)) {
        taken += base64_decode_piece(&piece, base64->text + taken, base64->length - taken);
        checksum = crc32_z(checksum, (const Bytef *)piece.data, piece.length);
        size += piece.length;
    }
    value_add_fingerprint(out, size, (uint32_t)checksum);
    buffer_free(&piece);
}

void value_add_scalar(struct buffer *out, const struct node *scalar)
{
    if (!has_text(scalar))
        return;
    if (scalar->row && scalar->row->type == TYPE_BASE64)
        add_blob(out, scalar);
    else
        escape_for_terminal(out, scalar->text, scalar->length);
}

void value_add_reference(struct buffer *out, const struct glossary *glossary, const struct node *reference)
{
    bool is_in_list = false;

    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const struct node *value = node_field(key, FIELD_VALUE);
        const struct node *type = node_field(key, FIELD_TYPE);
        const enum model_class class = node_text(type) ? (enum model_class)type->code : CLASS_NONE;
        const char *name = class_is_a(class, CLASS_IDENTIFIABLE) && class != CLASS_CONCEPT_DESCRIPTION
                               ? glossary_id_short(glossary, node_text(value))
                               : NULL;

        if (key->index)
            buffer_add_text(out, is_in_list ? "[" : class_is_a(class, CLASS_SUBMODEL_ELEMENT) ? "." : ", ");
        if (name)
            add_text(out, name);
        else
            value_add_scalar(out, value);
        buffer_add_text(out, is_in_list ? "]" : "");
        is_in_list = class == CLASS_SUBMODEL_ELEMENT_LIST;
    }
}

void value_add_unit(struct buffer *out, const struct glossary *glossary, const struct node *element)
{
    const char *unit = glossary_unit(glossary, element);

    if (unit && !text_equals(unit, "1") && !text_equals(unit, "-")) {
        buffer_add_char(out, ' ');
        add_text(out, unit);
    }
}

static void add_range(struct buffer *out, const struct glossary *glossary, const struct node *range)
{
    const struct node *min = node_field(range, FIELD_MIN);
    const struct node *max = node_field(range, FIELD_MAX);

    if (!has_text(min) && !has_text(max))
        return;
    value_add_scalar(out, min);
    buffer_printf(out, "%s..%s", has_text(min) ? " " : "", has_text(max) ? " " : "");
    value_add_scalar(out, max);
    value_add_unit(out, glossary, range);
}

static void add_pointed(struct buffer *out, const struct glossary *glossary, const char *arrow,
                        const struct node *reference)
{
    if (!node_first(node_list(reference, FIELD_KEYS)))
        return;
    buffer_add_text(out, arrow);
    value_add_reference(out, glossary, reference);
}

void value_add(struct buffer *out, const struct glossary *glossary, const struct node *referable)
{
    const struct node *value = node_field(referable, FIELD_VALUE);

    if (node_is_a(referable, CLASS_IDENTIFIABLE)) {
        value_add_scalar(out, node_id(referable));
    } else if (node_is_a(referable, CLASS_RELATIONSHIP_ELEMENT)) {
        const size_t start = out->length;

        value_add_reference(out, glossary, node_field(referable, FIELD_FIRST));
        add_pointed(out, glossary, out->length > start ? " -> " : "-> ", node_field(referable, FIELD_SECOND));
    } else if (referable->class == CLASS_RANGE) {
        add_range(out, glossary, referable);
    } else if (referable->class == CLASS_ENTITY) {
        value_add_scalar(out, node_field(referable, FIELD_GLOBAL_ASSET_ID));
        add_pointed(out, glossary, "-> ", node_field(referable, FIELD_ASSET));
    } else if (has_text(value)) {
        value_add_scalar(out, value);
        if (referable->class == CLASS_PROPERTY)
            value_add_unit(out, glossary, referable);
    } else if (referable->class == CLASS_PROPERTY) {
        add_pointed(out, glossary, "-> ", node_field(referable, FIELD_VALUE_ID));
    } else {
        add_pointed(out, glossary, "-> ", value ? value : node_field(referable, FIELD_OBSERVED));
    }
}

bool value_covers(const struct node *member)
{
    if (!member->row || !node_is_a(member->parent, CLASS_REFERABLE))
        return false;
    switch (member->field) {
    case FIELD_ID:
    case FIELD_MAX:
    case FIELD_MIN:
    case FIELD_GLOBAL_ASSET_ID:
        return member->kind > NODE_ARRAY;
    case FIELD_VALUE:
        return member->row->type == TYPE_OBJECT ? member->class == CLASS_REFERENCE
                                                : member->kind > NODE_ARRAY;
    case FIELD_FIRST:
    case FIELD_OBSERVED:
    case FIELD_SECOND:
        return member->class == CLASS_REFERENCE;
    case FIELD_ID_SHORT:
        return !node_is_a(node_ancestor(member->parent, CLASS_REFERABLE), CLASS_SUBMODEL_ELEMENT_LIST);
    default:
        return false;
    }
}
