#include "doc/path.h"

#include "base/escape.h"
#include "base/utf8.h"

#include <inttypes.h>

enum { LONGEST_NAME = 200 };

size_t path_enter(struct buffer *path, const char *name, size_t index)
{
    const size_t length = path->length;

    if (!name) {
        buffer_printf(path, "[%zu]", index);
        return length;
    }
    if (length)
        buffer_add_char(path, '.');
    buffer_add_text(path, name);
    return length;
}

static size_t enter_shown(struct buffer *path, char separator, const char *name, const struct node *node)
{
    const size_t length = path->length;

    if (!name || !*name)
        return path_enter(path, NULL, node->index);
    if (length)
        buffer_add_char(path, separator);
    escape_for_terminal(path, name, strlen(name));
    return length;
}

size_t path_enter_referable(struct buffer *path, const struct node *referable)
{
    const struct node *owner = node_ancestor(referable, CLASS_REFERABLE);
    const char *name = node_field_text(referable, FIELD_ID_SHORT);

    if (node_is_a(owner, CLASS_SUBMODEL_ELEMENT_LIST))
        name = NULL;
    else if (!owner && !(name && *name))
        name = node_text(node_id(referable)) ? node_id(referable)->text
               : referable->class == CLASS_ASSET_ADMINISTRATION_SHELL
                   ? "Shell"
                   : class_name((enum model_class)referable->class);
    return enter_shown(path, '.', name, referable);
}

size_t path_enter_field(struct buffer *path, const struct node *node)
{
    return enter_shown(path, node_is_a(node->parent, CLASS_REFERABLE) ? '#' : '.', node_name(node), node);
}

void path_add(struct buffer *path, const struct node *node)
{
    const struct node *owner = node_ancestor(node, CLASS_REFERABLE);
    const char *language = node_field_text(node, FIELD_LANGUAGE);

    if (owner && node_is_a(node, CLASS_SUBMODEL_ELEMENT) && !node_ancestor(node, CLASS_SECURITY)) {
        path_add(path, owner);
    } else if (owner && node_is_a(node, CLASS_ABSTRACT_LANG_STRING) && language && *language) {
        path_add(path, node->parent == node_field(owner, FIELD_VALUE) ? owner : node->parent);
        enter_shown(path, '@', language, node);
    } else if (owner) {
        path_add(path, node->parent);
        path_enter_field(path, node);
    }
    if (node_is_a(node, CLASS_REFERABLE))
        path_enter_referable(path, node);
}

bool path_take_step(const char **path, struct path_step *step)
{
    const char sign = **path;
    const char *name = *path + (sign && strchr(".[#@", sign));
    const size_t length = sign == '[' ? strspn(name, "0123456789") : strcspn(name, ".[]#@");
    uint64_t index = 0;

    for (size_t i = 0; sign == '[' && i < length && index <= UINT32_MAX; i++)
        index = index * 10 + (uint64_t)(name[i] - '0');
    if (!length || index > UINT32_MAX || (sign == '[' && name[length] != ']'))
        return false;
    *step = (struct path_step){sign == '['   ? STEP_INDEX
                               : sign == '#' ? STEP_FIELD
                               : sign == '@' ? STEP_LANGUAGE
                                             : STEP_NAME,
                               name, length, (uint32_t)index};
    *path = name + length + (sign == '[');
    return true;
}

static size_t cut_length(const char *name)
{
    size_t length = strnlen(name, LONGEST_NAME);

    while (length && utf8_is_continuation(name[length]))
        length--;
    return length;
}

static void add_name(struct buffer *out, size_t start, const char *name)
{
    const size_t length = cut_length(name);

    if (out->length > start)
        buffer_add_char(out, '.');
    buffer_add(out, name, length);
    if (name[length])
        buffer_add_text(out, "...");
}

static const struct node *nearest_referable(const struct node *node)
{
    return node_is_a(node, CLASS_REFERABLE) ? node : node_ancestor(node, CLASS_REFERABLE);
}

static void add_referable(struct buffer *out, size_t start, const struct node *referable)
{
    const struct node *owner = node_ancestor(referable, CLASS_REFERABLE);
    const bool is_item = node_is(referable->parent, NODE_ARRAY);
    const char *name = node_field_text(referable, FIELD_ID_SHORT);

    if (!name || !*name)
        name = node_is_a(referable, CLASS_IDENTIFIABLE) ? node_text(node_id(referable)) : NULL;
    if (owner)
        add_referable(out, start, owner);
    if (name && *name && !(is_item && node_is_a(owner, CLASS_SUBMODEL_ELEMENT_LIST))) {
        add_name(out, start, name);
    } else if (is_item) {
        if (!owner)
            add_name(out, start, node_name(referable->parent));
        path_enter(out, NULL, referable->index);
    } else {
        add_name(out, start, class_name((enum model_class)referable->class));
    }
}

void path_add_id_shorts(struct buffer *out, const struct node *node)
{
    const struct node *referable = nearest_referable(node);

    if (referable)
        add_referable(out, out->length, referable);
}

void path_add_pointer(struct buffer *out, const struct node *node)
{
    if (!node || !node->parent)
        return;
    path_add_pointer(out, node->parent);
    if (node->parent->kind == NODE_ARRAY) {
        buffer_printf(out, "/%" PRIu32, node->index);
        return;
    }

    const char *name = node_name(node);
    const size_t length = cut_length(name);

    buffer_add_char(out, '/');
    for (size_t i = 0; i < length; i++) {
        if (name[i] == '~' || name[i] == '/')
            buffer_add_text(out, name[i] == '~' ? "~0" : "~1");
        else
            buffer_add_char(out, name[i]);
    }
}

static void add_fields(struct buffer *out, size_t start, const struct node *node)
{
    if (!node || !node->parent || node_is_a(node, CLASS_REFERABLE))
        return;
    add_fields(out, start, node->parent);
    if (node->parent->kind == NODE_ARRAY)
        path_enter(out, NULL, node->index);
    else
        add_name(out, start, node_name(node));
}

void path_add_fields(struct buffer *out, const struct node *node)
{
    add_fields(out, out->length, node);
}
