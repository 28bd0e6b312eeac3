#include "doc/emitter.h"
#include "base/escape.h"

/* Stands for the depth within an object that has one line. */
#define SAME_LINE UINT32_MAX

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Whether all eight are printable ASCII, and neither a quote nor a backslash. */
static bool are_plain(uint64_t bytes)
{
    return !((bytes | (bytes + EACH_BYTE(1)) | (bytes - EACH_BYTE(' ')) |
              ((bytes ^ EACH_BYTE('"')) - EACH_BYTE(1)) | ((bytes ^ EACH_BYTE('\\')) - EACH_BYTE(1))) &
             EACH_BYTE(0x80));
}

/* Stops, and returns false, at the first sign of a byte that may need an escape. */
static bool copy_plain(char *to, const char *text, size_t length)
{
    uint64_t bytes = EACH_BYTE(' ');

    if (length < sizeof bytes) {
        for (size_t i = 0; i < length; i++)
            bytes = bytes << 8 | (unsigned char)(to[i] = text[i]);
        return are_plain(bytes);
    }
    for (size_t i = 0; i < length; i += sizeof bytes) {
        const size_t start = i + sizeof bytes < length ? i : length - sizeof bytes;

        memcpy(&bytes, text + start, sizeof bytes);
        if (!are_plain(bytes))
            return false;
        memcpy(to + start, &bytes, sizeof bytes);
    }
    return true;
}

static void emit_string(struct buffer *out, const char *text, size_t length)
{
    char *room = buffer_reserve(out, length + 2);

    if (copy_plain(room + 1, text, length)) {
        room[0] = room[length + 1] = '"';
        buffer_set_length(out, out->length + length + 2);
    } else {
        escape_json_string(out, text, length);
    }
}

static void emit_key(struct buffer *out, const struct node *member)
{
    if (member->field == FIELD_UNKNOWN)
        emit_string(out, node_name(member), strlen(node_name(member)));
    else
        emit_string(out, field_names[member->field].text, field_names[member->field].length);
    buffer_add(out, ": ", 2);
}

void emit_json_member(const struct emitter *emitter, const struct node *member, unsigned depth)
{
    emit_line_start(emitter, depth);
    emit_key(emitter->out, member);
    emit_json_value(emitter, member, depth);
}

static void emit_container(const struct emitter *emitter, const struct node *container, unsigned depth)
{
    const bool is_object = container->kind == NODE_OBJECT;
    const bool has_lines = depth != SAME_LINE && !(is_object && container->flags & NODE_ONE_LINE);
    bool is_empty = true;

    buffer_add_char(emitter->out, is_object ? '{' : '[');
    for (const struct node *child = container->first; (child = emitted_child(container, child, NULL));
         child = child->next) {
        if (!is_empty)
            buffer_add_char(emitter->out, ',');
        if (has_lines)
            emit_line_start(emitter, depth + 1);
        else if (!is_empty)
            buffer_add_char(emitter->out, ' ');
        if (is_object)
            emit_key(emitter->out, child);
        emit_json_value(emitter, child, has_lines ? depth + 1 : SAME_LINE);
        is_empty = false;
    }
    if (has_lines && !is_empty)
        emit_line_start(emitter, depth);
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
        emit_string(emitter->out, text, length);
    else
        buffer_add(emitter->out, text, length);
}
