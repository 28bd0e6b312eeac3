#include "doc/emitter.h"
#include "base/escape.h"

static void emit_plain_string(struct buffer *out, const char *text, size_t length)
{
    char *room = buffer_reserve(out, length + 2);

    room[0] = '"';
    memcpy(room + 1, text, length);
    room[length + 1] = '"';
    buffer_set_length(out, out->length + length + 2);
}

void emit_json_member(const struct emitter *emitter, const struct node *member, unsigned depth)
{
    const char *name = node_name(member);

    emit_line_start(emitter, depth);
    if (member->field == FIELD_UNKNOWN)
        escape_json_string(emitter->out, name, strlen(name));
    else
        emit_plain_string(emitter->out, name, strlen(name));
    buffer_add(emitter->out, ": ", 2);
    emit_json_value(emitter, member, depth);
}

static void emit_container(const struct emitter *emitter, const struct node *container, unsigned depth)
{
    const bool is_object = container->kind == NODE_OBJECT;

    buffer_add_char(emitter->out, is_object ? '{' : '[');
    node_foreach (child, container) {
        if (is_object) {
            emit_json_member(emitter, child, depth + 1);
        } else {
            emit_line_start(emitter, depth + 1);
            emit_json_value(emitter, child, depth + 1);
        }
        if (child->next)
            buffer_add_char(emitter->out, ',');
        else
            emit_line_start(emitter, depth);
    }
    buffer_add_char(emitter->out, is_object ? '}' : ']');
}

void emit_json_value(const struct emitter *emitter, const struct node *node, unsigned depth)
{
    size_t length = 0;

    if (node->kind <= NODE_ARRAY) {
        emit_container(emitter, node, depth);
        return;
    }

    const char *text = emitted_text(emitter, node, &length);

    if (node->kind == NODE_STRING)
        escape_json_string(emitter->out, text, length);
    else
        buffer_add(emitter->out, text, length);
}
