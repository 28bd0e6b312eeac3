#include "jobs/get/text.h"

#include "base/text.h"
#include "doc/elements.h"
#include "doc/language.h"
#include "doc/path.h"
#include "jobs/get/json.h"

/* Each text has its length in front. Returns where that stands, for end_text. */
static size_t begin_text(struct buffer *texts)
{
    const size_t start = texts->length;

    buffer_add(texts, &start, sizeof start);
    return start;
}

static void end_text(struct buffer *texts, size_t start)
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

static bool has_content(const struct node *node)
{
    return node && node->kind != NODE_NULL && node->length;
}

/* The id of a reference with one key, unless it would read as something else; or NULL. */
static const char *bare_id(const struct node *reference)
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
    else if (node->class == CLASS_REFERENCE)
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

static bool is_container(const struct node *node)
{
    return node->class == CLASS_SUBMODEL || node->class == CLASS_SUBMODEL_ELEMENT_COLLECTION ||
           node->class == CLASS_SUBMODEL_ELEMENT_LIST;
}

/* NULL stands for all. */
static const struct node *chosen_text(const struct node *list, const char *language)
{
    const struct node *best = language ? best_translation(list, language) : NULL;

    return best || !language ? best : node_first(list);
}

static bool is_wanted(const struct node *text, const struct node *chosen)
{
    return !chosen || text == chosen;
}

void texts_add_values(struct buffer *texts, const struct node *node, const char *language)
{
    const struct node *list =
        node->class == CLASS_MULTI_LANGUAGE_PROPERTY ? node_list(node, FIELD_VALUE) : node;

    if (node_is(list, NODE_ARRAY) && node_is_a(node_first(list), CLASS_ABSTRACT_LANG_STRING)) {
        const struct node *chosen = chosen_text(list, language);

        node_foreach (text, list)
            if (is_wanted(text, chosen))
                add_own_value(texts, text);
    } else if (!is_container(node)) {
        add_own_value(texts, node);
    }
    if (node_is_a(node, CLASS_REFERABLE))
        element_foreach (element, node)
            texts_add_values(texts, element, language);
}

struct columns {
    struct buffer *texts;
    struct buffer path;
    const char *language;
    bool describes;
};

/* A bare id comes back as such a reference, so any other is written in full. */
static bool is_plain_reference(const struct node *reference)
{
    return bare_id(reference) && !node_field(reference, FIELD_REFERRED_SEMANTIC_ID) &&
           !node_says(node_field(reference, FIELD_TYPE), "ModelReference") &&
           node_says(node_field(node_first(node_list(reference, FIELD_KEYS)), FIELD_TYPE), "GlobalReference");
}

static void add_column(struct columns *columns, const char *sign, const char *step, const struct node *node)
{
    if (!has_content(node))
        return;

    size_t start = begin_text(columns->texts);

    buffer_add(columns->texts, columns->path.data, columns->path.length);
    buffer_add_text(columns->texts, sign);
    buffer_add_text(columns->texts, step);
    end_text(columns->texts, start);
    start = begin_text(columns->texts);
    if (node->class == CLASS_REFERENCE && !is_plain_reference(node))
        json_add_normal(columns->texts, node);
    else
        add_field(columns->texts, node);
    end_text(columns->texts, start);
}

static void add_translations(struct columns *columns, const struct node *list)
{
    const struct node *chosen = chosen_text(list, columns->language);

    node_foreach (text, list) {
        const char *tag = node_field_text(text, FIELD_LANGUAGE);

        if (is_wanted(text, chosen))
            add_column(columns, tag && *tag ? "@" : "", tag ? tag : "", node_field(text, FIELD_TEXT));
    }
}

static void add_field_columns(struct columns *columns, const struct node *element)
{
    static const enum field fields[] = {
        FIELD_MIN,      FIELD_MAX,         FIELD_FIRST,           FIELD_SECOND,
        FIELD_OBSERVED, FIELD_ENTITY_TYPE, FIELD_GLOBAL_ASSET_ID, FIELD_SPECIFIC_ASSET_IDS,
        FIELD_VALUE_ID};
    const struct node *value = node_field(element, FIELD_VALUE);

    if (element->class == CLASS_MULTI_LANGUAGE_PROPERTY)
        add_translations(columns, node_list(element, FIELD_VALUE));
    else
        add_column(columns, "", "", value);
    if (has_content(value)) {
        add_column(columns, "#", "contentType", node_field(element, FIELD_CONTENT_TYPE));
        add_column(columns, "#", "contentType", node_field(element, FIELD_MIME_TYPE));
    }
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        add_column(columns, "#", field_name(fields[i]), node_field(element, fields[i]));
}

static void add_element_columns(struct columns *columns, const struct node *owner)
{
    element_foreach (element, owner) {
        const size_t length = path_enter_referable(&columns->path, element);
        const size_t start = columns->texts->length;

        if (!is_container(element))
            add_field_columns(columns, element);
        if (element->class != CLASS_OPERATION)
            add_element_columns(columns, element);
        if (columns->describes && columns->texts->length > start) {
            add_column(columns, "#", "valueType", node_field(element, FIELD_VALUE_TYPE));
            add_column(columns, "#", "semanticId", node_field(element, FIELD_SEMANTIC_ID));
        }
        buffer_set_length(&columns->path, length);
    }
}

void texts_add_columns(struct buffer *texts, const struct node *submodel, const char *name,
                       const char *language, bool describes)
{
    struct columns columns = {.texts = texts, .language = language, .describes = describes};

    buffer_add_text(&columns.path, name);
    add_element_columns(&columns, submodel);
    buffer_free(&columns.path);
}
