#include "jobs/diff/wording.h"

#include "base/escape.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/elements.h"
#include "doc/path.h"
#include "doc/value.h"

enum { SAMPLE_COUNT = 3, SAMPLE_LENGTH = 60 };

static bool is_own_value(const struct node *node)
{
    return node->field == FIELD_VALUE && node->row && node_is_a(node->parent, CLASS_SUBMODEL_ELEMENT);
}

void wording_add_path(struct buffer *out, const struct side *side, const struct node *node)
{
    const struct node *root = node;
    struct buffer path = {0};

    while (root->parent)
        root = root->parent;
    if (!node_is_a(root, CLASS_REFERABLE)) {
        buffer_add_char(out, '#');
        path_add_fields(&path, node);
        escape_for_terminal(out, buffer_text(&path), path.length);
        buffer_free(&path);
        return;
    }

    const struct node *id = node_id(root);
    size_t skipped = 0;

    if (node_text(id) && id->length && side_has_namesake(side, root)) {
        escape_for_terminal(out, id->text, id->length);
        path_add(&path, root);
        skipped = path.length;
        buffer_clear(&path);
    }
    path_add(&path, is_own_value(node) ? node->parent : node);
    buffer_add(out, buffer_text(&path) + skipped, path.length - skipped);
    buffer_free(&path);
}

/* The scalar that is all the value of a node; or NULL. */
static const struct node *single_value(const struct node *node)
{
    if (node_is_a(node, CLASS_ABSTRACT_LANG_STRING))
        node = node_field(node, FIELD_TEXT);
    else if (node->class == CLASS_PROPERTY || node->class == CLASS_FILE || node->class == CLASS_BLOB)
        node = node_field(node, FIELD_VALUE);
    return node && node->kind > NODE_ARRAY ? node : NULL;
}

const struct file_content *wording_attachment(struct side *side, const struct node *node)
{
    const struct node *value = single_value(node);

    return node_text(value) && value->row && value->row->type == TYPE_PATH
               ? files_find(&side->files, value->text).content
               : NULL;
}

void wording_add_text(struct buffer *out, const char *text, size_t length)
{
    const bool needs_quotes =
        !length || is_space(*text) || is_space(text[length - 1]) || *text == '"' || strstr(text, " -> ");

    buffer_add_text(out, needs_quotes ? "\"" : "");
    escape_for_terminal(out, text, length);
    buffer_add_text(out, needs_quotes ? "\"" : "");
}

static void add_scalar(struct buffer *out, struct side *side, const struct node *scalar)
{
    const struct file_content *file = wording_attachment(side, scalar);
    const struct node *owner = scalar->parent;

    if (scalar->length && scalar->row && scalar->row->type == TYPE_BASE64)
        value_add_scalar(out, scalar);
    else
        wording_add_text(out, scalar->length ? scalar->text : "", scalar->length);
    if (file) {
        buffer_add_text(out, " (");
        value_add_fingerprint(out, file->size, file->checksum);
        buffer_add_char(out, ')');
    }
    if (scalar->length && (node_is_a(owner, CLASS_PROPERTY) || node_is_a(owner, CLASS_RANGE)) &&
        (scalar->field == FIELD_VALUE || scalar->field == FIELD_MIN || scalar->field == FIELD_MAX))
        value_add_unit(out, &side->glossary, owner);
}

/* Whether it is one of the values by which people would know what holds it. */
static bool is_telling(const struct node *node, const struct node *top)
{
    if (node->kind > NODE_ARRAY && !node->length)
        return false;
    if (!node_is_a(top, CLASS_REFERABLE))
        return node->class == CLASS_REFERENCE
                   ? node->parent == top
                   : node->kind > NODE_ARRAY && !node_ancestor(node, CLASS_REFERENCE) &&
                         node->field != FIELD_MODEL_TYPE && node->field != FIELD_LANGUAGE &&
                         node->field != FIELD_VALUE_TYPE && node->field != FIELD_KIND;
    if (node_is_a(node, CLASS_ABSTRACT_LANG_STRING))
        return !node->index && is_own_value(node->parent) && single_value(node) && single_value(node)->length;
    return node->kind > NODE_ARRAY && is_own_value(node);
}

static void add_samples(struct buffer *out, struct side *side, const struct node *top, const char *opening)
{
    size_t count = 0;

    for (const struct node *node = top; (node = node_following(node, top));) {
        if (!is_telling(node, top) || count++ >= SAMPLE_COUNT)
            continue;
        buffer_add_text(out, count > 1 ? ", " : opening);

        size_t end = out->length + SAMPLE_LENGTH;

        wording_add_value(out, side, node);
        if (out->length <= end || top->class == CLASS_MULTI_LANGUAGE_PROPERTY)
            continue;
        while (utf8_is_continuation(out->data[end]))
            end--;
        buffer_set_length(out, end);
        buffer_add_text(out, "...");
    }
    if (count > SAMPLE_COUNT)
        buffer_printf(out, " and %zu more", count - SAMPLE_COUNT);
}

static void add_referable(struct buffer *out, struct side *side, const struct node *referable)
{
    const size_t start = out->length;

    if (node_is_a(referable, CLASS_IDENTIFIABLE)) {
        buffer_printf(out, "%s ", class_name((enum model_class)referable->class));
        value_add(out, &side->glossary, referable);
        return;
    }
    value_add(out, &side->glossary, referable);
    if (referable->class == CLASS_MULTI_LANGUAGE_PROPERTY && out->length == start)
        add_samples(out, side, referable, "");
    if (out->length > start)
        return;
    buffer_add_text(out, class_name((enum model_class)referable->class));
    add_samples(out, side, referable, " with ");
}

/* With their languages, or a text that has become a plain value would look unchanged. */
static void add_texts(struct buffer *out, const struct node *texts)
{
    node_foreach (text, texts) {
        buffer_add_text(out, text->index ? ", " : "");
        value_add_scalar(out, node_field(text, FIELD_TEXT));
        buffer_add_text(out, " [");
        value_add_scalar(out, node_field(text, FIELD_LANGUAGE));
        buffer_add_char(out, ']');
    }
}

void wording_add_value(struct buffer *out, struct side *side, const struct node *node)
{
    const size_t start = out->length;

    if (single_value(node))
        add_scalar(out, side, single_value(node));
    else if (node->class == CLASS_REFERENCE)
        value_add_reference(out, &(struct glossary){0}, node);
    else if (node_is_a(node, CLASS_REFERABLE))
        add_referable(out, side, node);
    else if (node->kind == NODE_ARRAY && node_is_a(node->first, CLASS_ABSTRACT_LANG_STRING))
        add_texts(out, node);
    else
        add_samples(out, side, node, "");
    if (out->length == start)
        buffer_add_text(out, node->class ? class_name((enum model_class)node->class) : node_kind_name(node));
}

static void add_tree(struct buffer *out, const struct node *node)
{
    if (node->kind == NODE_STRING) {
        escape_json_string(out, node->text, node->length);
    } else if (node->kind > NODE_ARRAY) {
        buffer_add_text(out, node->kind == NODE_NULL ? "null" : node->text);
    } else {
        buffer_add_char(out, node->kind == NODE_OBJECT ? '{' : '[');
        node_foreach (child, node) {
            if (node->kind == NODE_OBJECT) {
                escape_json_string(out, node_name(child), strlen(node_name(child)));
                buffer_add_char(out, ':');
            }
            add_tree(out, child);
            buffer_add_text(out, child->next ? "," : "");
        }
        buffer_add_char(out, node->kind == NODE_OBJECT ? '}' : ']');
    }
}

void wording_add_json(struct buffer *out, const struct node *node)
{
    const struct node *value = single_value(node);

    if (value && value->kind != NODE_NULL)
        escape_json_string(out, value->text, value->length);
    else
        add_tree(out, node);
}
