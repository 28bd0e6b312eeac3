#include "jobs/get/json.h"

#include "base/escape.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/text.h"
#include "doc/assign.h"
#include "doc/elements.h"

static void add_comma(struct buffer *out)
{
    if (out->data[out->length - 1] != '{' && out->data[out->length - 1] != '[')
        buffer_add_char(out, ',');
}

static void add_key(struct buffer *out, const char *name)
{
    add_comma(out);
    escape_json_string(out, name, strlen(name));
    buffer_add_char(out, ':');
}

void json_add_normal(struct buffer *out, const struct node *node)
{
    if (node->kind == NODE_STRING) {
        escape_json_string(out, node->text, node->length);
    } else if (node->kind > NODE_ARRAY) {
        buffer_add(out, node->text, node->length);
    } else {
        buffer_add_char(out, node->kind == NODE_OBJECT ? '{' : '[');
        node_foreach (child, node) {
            if (node->kind == NODE_OBJECT)
                add_key(out, node_name(child));
            else
                add_comma(out);
            json_add_normal(out, child);
        }
        buffer_add_char(out, node->kind == NODE_OBJECT ? '}' : ']');
    }
}

/* JSON has no plus sign, no leading zeros and no bare point. The digits are never converted. */
static void add_number(struct buffer *out, const char *text, const char *end)
{
    if (*text == '-')
        buffer_add_char(out, '-');
    text += *text == '-' || *text == '+';
    while (*text == '0' && is_digit(text[1]))
        text++;
    if (*text == '.')
        buffer_add_char(out, '0');
    for (; text < end; text++)
        if (*text != '.' || is_digit(text[1]))
            buffer_add_char(out, *text);
}

/* What JSON has no literal for, such as INF or a value that does not fit its type, stays a string. */
static bool add_typed(struct buffer *out, const struct node *value)
{
    if (!value || value->kind == NODE_NULL)
        return false;

    const enum xsd_type type = value->kind == NODE_STRING ? declared_type_of(value->parent) : XSD_UNKNOWN;
    const bool is_literal = type == XSD_BOOLEAN || xsd_is_numeric(type);
    size_t length = value->length;
    const char *text = is_literal ? text_trim(value->text, &length) : "";

    if (is_literal && !length)
        return false;
    if (!is_literal || !xsd_is_valid(type, text, length) || (type != XSD_BOOLEAN && strpbrk(text, "IN")))
        json_add_normal(out, value);
    else if (type == XSD_BOOLEAN)
        buffer_add_text(out, *text == 't' || *text == '1' ? "true" : "false");
    else
        add_number(out, text, text + length);
    return true;
}

static bool is_typed(const struct node *member)
{
    return (member->field == FIELD_VALUE || member->field == FIELD_MIN || member->field == FIELD_MAX) &&
           (node_is_a(member->parent, CLASS_PROPERTY) || node_is_a(member->parent, CLASS_RANGE) ||
            node_is_a(member->parent, CLASS_QUALIFIER) || node_is_a(member->parent, CLASS_EXTENSION));
}

static bool add_field(struct buffer *out, const struct node *member)
{
    if (!member || member->kind == NODE_NULL)
        return false;
    if (is_typed(member))
        return add_typed(out, member);
    json_add_normal(out, member);
    return true;
}

/* These add nothing, and return false, where there is no value. */

static bool add_member(struct buffer *out, const char *name, const struct node *node,
                       bool (*add)(struct buffer *, const struct node *))
{
    const size_t start = out->length;

    add_key(out, name);
    if (add(out, node))
        return true;
    buffer_set_length(out, start);
    return false;
}

static bool close_or_drop(struct buffer *out, size_t start, char bracket, bool has_value)
{
    buffer_add_char(out, bracket);
    if (!has_value)
        buffer_set_length(out, start);
    return has_value;
}

static bool add_element(struct buffer *out, const struct node *element);

static bool add_named_element(struct buffer *out, const struct node *element)
{
    const char *name = node_field_text(element, FIELD_ID_SHORT);

    return name && add_member(out, name, element, add_element);
}

static uint64_t name_hash(const struct node *element)
{
    const char *name = node_field_text(element, FIELD_ID_SHORT);

    return name ? hash_bytes(0, name, strlen(name)) : 0;
}

static struct hash_map count_names(const struct node *owner)
{
    struct hash_map counts = {0};

    element_foreach (element, owner)
        ++*hash_map_at(&counts, name_hash(element));
    return counts;
}

/* Of a repeated key, most readers would silently take the last. */
static bool has_own_name(const struct hash_map *counts, const struct node *element)
{
    return node_field_text(element, FIELD_ID_SHORT) && hash_map_get(counts, name_hash(element)) == 1;
}

static bool add_children(struct buffer *out, const struct node *owner)
{
    const size_t start = out->length;
    struct hash_map counts = count_names(owner);
    bool any = false;

    buffer_add_char(out, '{');
    element_foreach (element, owner)
        any |= has_own_name(&counts, element) && add_named_element(out, element);
    hash_map_free(&counts);
    return close_or_drop(out, start, '}', any);
}

/* An item without a value is null, so that the others keep their indexes. */
static bool add_items(struct buffer *out, const struct node *list)
{
    const size_t start = out->length;
    bool any = false;

    buffer_add_char(out, '[');
    element_foreach (element, list) {
        add_comma(out);
        if (add_element(out, element))
            any = true;
        else
            buffer_add_text(out, element->class == CLASS_SUBMODEL_ELEMENT_COLLECTION ? "{}" : "null");
    }
    return close_or_drop(out, start, ']', any);
}

static bool add_translation(struct buffer *out, const struct node *text)
{
    const char *language = node_field_text(text, FIELD_LANGUAGE);

    return add_member(out, language ? language : "", node_field(text, FIELD_TEXT), add_field);
}

/* An array with an object of one member for each item. */
static bool add_singles(struct buffer *out, const struct node *list,
                        bool (*add)(struct buffer *, const struct node *))
{
    const size_t start = out->length;
    bool any = false;

    buffer_add_char(out, '[');
    node_foreach (item, list) {
        const size_t before = out->length;

        add_comma(out);
        buffer_add_char(out, '{');
        any |= close_or_drop(out, before, '}', add(out, item));
    }
    return close_or_drop(out, start, ']', any);
}

static bool add_annotations(struct buffer *out, const struct node *relationship)
{
    const struct node *first = element_first(relationship);

    return first && add_singles(out, first->parent, add_named_element);
}

static bool add_fields(struct buffer *out, const struct node *element)
{
    static const enum field fields[] = {FIELD_MIN,
                                        FIELD_MAX,
                                        FIELD_CONTENT_TYPE,
                                        FIELD_MIME_TYPE,
                                        FIELD_VALUE,
                                        FIELD_FIRST,
                                        FIELD_SECOND,
                                        FIELD_OBSERVED,
                                        FIELD_ENTITY_TYPE,
                                        FIELD_GLOBAL_ASSET_ID,
                                        FIELD_SPECIFIC_ASSET_IDS};
    const size_t start = out->length;
    bool any = false;

    buffer_add_char(out, '{');
    if (element->class == CLASS_ENTITY)
        any = add_member(out, "statements", element, add_children);
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const struct node *member = node_field(element, fields[i]);

        if (member && member->row)
            any |= add_member(out, field_name(fields[i] == FIELD_MIME_TYPE ? FIELD_CONTENT_TYPE : fields[i]),
                              member, add_field);
    }
    if (element->class == CLASS_ANNOTATED_RELATIONSHIP_ELEMENT)
        any |= add_member(out, "annotations", element, add_annotations);
    return close_or_drop(out, start, '}', any);
}

static bool add_element(struct buffer *out, const struct node *element)
{
    switch (element->class) {
    case CLASS_PROPERTY:
    case CLASS_REFERENCE_ELEMENT:
        return add_field(out, node_field(element, FIELD_VALUE));
    case CLASS_MULTI_LANGUAGE_PROPERTY:
        return add_singles(out, node_list(element, FIELD_VALUE), add_translation);
    case CLASS_SUBMODEL:
    case CLASS_SUBMODEL_ELEMENT_COLLECTION:
        return add_children(out, element);
    case CLASS_SUBMODEL_ELEMENT_LIST:
        return add_items(out, element);
    case CLASS_FILE:
        return node_field(element, FIELD_VALUE) && add_fields(out, element);
    default:
        return add_fields(out, element);
    }
}

void json_add_value_only(struct buffer *out, const struct node *node)
{
    if (node_is_a(node, CLASS_ABSTRACT_LANG_STRING))
        node = node_field(node, FIELD_TEXT);
    if (node_is_a(node, CLASS_REFERABLE) ? add_element(out, node) : add_field(out, node))
        return;
    if (node_is_a(node, CLASS_SUBMODEL) || node_is_a(node, CLASS_SUBMODEL_ELEMENT_COLLECTION))
        buffer_add_text(out, "{}");
    else
        buffer_add_text(out, node_is_a(node, CLASS_SUBMODEL_ELEMENT_LIST) ? "[]" : "null");
}

void json_find_omitted(const struct node *node, void (*found)(void *context, const struct node *element),
                       void *context)
{
    const bool has_keys = node->class == CLASS_SUBMODEL || node->class == CLASS_SUBMODEL_ELEMENT_COLLECTION ||
                          node->class == CLASS_ENTITY;

    if (!has_keys && node->class != CLASS_SUBMODEL_ELEMENT_LIST)
        return;

    struct hash_map counts = has_keys ? count_names(node) : (struct hash_map){0};

    element_foreach (element, node)
        if (has_keys && !has_own_name(&counts, element))
            found(context, element);
        else
            json_find_omitted(element, found, context);
    hash_map_free(&counts);
}
