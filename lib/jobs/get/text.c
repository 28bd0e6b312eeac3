#include "jobs/get/text.h"

#include "base/text.h"
#include "doc/elements.h"
#include "doc/language.h"

#include "jobs/get/json.h"

/* Each text has its length in front. */
size_t begin_text(struct buffer *texts)
{
    const size_t start = texts->length;

    buffer_add(texts, &start, sizeof start);
    return start;
}

void end_text(struct buffer *texts, size_t start)
{
    const size_t length = texts->length - start - sizeof length;

    memcpy(texts->data + start, &length, sizeof length);
    buffer_add_char(texts, '\0');
}

void texts_add(struct buffer *texts, const char *text, size_t length)
{
    const size_t start = begin_text(texts);

    buffer_add(texts, text, length);
    end_text(texts, start);
}

const char *texts_take(const struct buffer *texts, size_t *offset, size_t *length)
{
    const char *text = texts->data + *offset + sizeof *length;

    memcpy(length, texts->data + *offset, sizeof *length);
    *offset += sizeof *length + *length + 1;
    return text;
}

const char *bare_id(const struct node *reference)
{
    const struct node *keys = node_list(reference, FIELD_KEYS);
    const char *id = keys && keys->length == 1 ? reference_first_value(reference) : NULL;

    return id && *id && !strchr("([{", *id) && !strstr(id, ", ") && !strstr(id, "-> ") ? id : NULL;
}

static void add_reference(struct buffer *out, const struct node *reference)
{
    if (bare_id(reference)) {
        buffer_add_text(out, bare_id(reference));
        return;
    }
    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const char *type = node_field_text(key, FIELD_TYPE);
        const char *value = node_field_text(key, FIELD_VALUE);

        buffer_printf(out, "%s(%s)%s", key->index ? ", " : "", type ? type : "", value ? value : "");
    }
}

static void add_field(struct buffer *out, const struct node *node)
{
    if (!has_content(node))
        return;
    if (node->kind > NODE_ARRAY)
        buffer_add(out, node->text, node->length);
    else if (node->class == CLASS_REFERENCE && (!node_field(node, FIELD_REFERRED_SEMANTIC_ID) ||
                                                node_is_a(node->parent, CLASS_RELATIONSHIP_ELEMENT)))
        add_reference(out, node);
    else if (node_is_a(node, CLASS_ABSTRACT_LANG_STRING))
        add_field(out, node_field(node, FIELD_TEXT));
    else
        json_add_normal(out, node);
}

static void add_pair(struct buffer *out, const struct node *one, const char *sign, const struct node *other)
{
    add_field(out, one);
    buffer_printf(out, "%s%s%s", has_content(one) ? " " : "", sign, has_content(other) ? " " : "");
    add_field(out, other);
}

static void add_own_value(struct buffer *texts, const struct node *node)
{
    const bool is_range = node->class == CLASS_RANGE;
    const size_t start = begin_text(texts);

    if (!node_is_a(node, CLASS_REFERABLE)) {
        add_field(texts, node);
    } else if (is_range || node_is_a(node, CLASS_RELATIONSHIP_ELEMENT)) {
        const struct node *one = node_field(node, is_range ? FIELD_MIN : FIELD_FIRST);
        const struct node *other = node_field(node, is_range ? FIELD_MAX : FIELD_SECOND);

        if (has_content(one) || has_content(other))
            add_pair(texts, one, is_range ? ".." : "->", other);
    } else if (node->class == CLASS_ENTITY) {
        add_field(texts,
                  node_field(node, node_field(node, FIELD_ASSET) ? FIELD_ASSET : FIELD_GLOBAL_ASSET_ID));
    } else {
        add_field(texts, node_field(node, node_field(node, FIELD_OBSERVED) ? FIELD_OBSERVED : FIELD_VALUE));
    }
    if (texts->length == start + sizeof start)
        buffer_set_length(texts, start);
    else
        end_text(texts, start);
}

const struct node *chosen_text(const struct node *list, const char *language)
{
    const struct node *best = language ? best_translation(list, language) : NULL;

    return best || !language ? best : node_first(list);
}

void texts_add_values(struct buffer *texts, const struct node *node, const char *language)
{
    const struct node *list =
        node->class == CLASS_MULTI_LANGUAGE_PROPERTY ? node_list(node, FIELD_VALUE) : node;

    if (node_is(list, NODE_ARRAY) && node_is_a(node_first(list), CLASS_ABSTRACT_LANG_STRING)) {
        const struct node *chosen = chosen_text(list, language);

        node_foreach (text, list)
            if (!chosen || text == chosen)
                add_own_value(texts, text);
    } else if (!is_container(node)) {
        add_own_value(texts, node);
    }
    if (node_is_a(node, CLASS_REFERABLE))
        element_foreach (element, node)
            texts_add_values(texts, element, language);
}
