#include "jobs/convert/editor.h"

#include "base/hash.h"
#include "base/utf8.h"
#include "doc/path.h"

#include <stdio.h>

void editor_start(struct editor *editor)
{
    arena_reset(&editor->arena);
    hash_map_free(&editor->names);
}

void editor_free(struct editor *editor)
{
    arena_free(&editor->arena);
    hash_map_free(&editor->names);
}

void editor_tell(struct editor *editor, enum change change, const struct node *node, const char *format, ...)
{
    va_list arguments;

    if (!editor->tell)
        return;
    va_start(arguments, format);
    editor->tell(editor->context, change, node, arena_vprintf(&editor->arena, format, arguments));
    va_end(arguments);
}

struct quoted editor_where(const struct node *node)
{
    struct buffer path = {0};
    struct quoted text;

    path_add_fields(&path, node);
    snprintf(text.text, sizeof text.text, "%s%s", path.length ? "" : "the ",
             path.length ? path.data : class_name((enum model_class)node->class));
    buffer_free(&path);
    return text;
}

void editor_set_class(struct editor *editor, struct node *object, enum model_class class)
{
    object->class = (uint8_t) class;
    object->flags |= NODE_RETYPED;
    edit_set(&editor->arena, object, FIELD_MODEL_TYPE, class_name(class));
}

static uint32_t *number_of(struct editor *editor, const void *scope, const char *name)
{
    return hash_map_at(&editor->names,
                       hash_bytes(hash_bytes(0, (const void *)&scope, sizeof scope), name, strlen(name)));
}

bool editor_claim_name(struct editor *editor, const void *scope, const char *name)
{
    uint32_t *claims = number_of(editor, scope, name);
    const bool was_free = !*claims;

    *claims = 1;
    return was_free;
}

const char *editor_cut(struct editor *editor, const char *text, size_t characters)
{
    size_t length = 0;

    while (text[length] && (utf8_is_continuation(text[length]) || characters--))
        length++;
    return arena_copy(&editor->arena, text, length);
}

const char *editor_unique_name(struct editor *editor, const void *scope, const char *name, size_t longest)
{
    enum { SUFFIX_ROOM = 10 };
    const char *unique = editor_cut(editor, name, longest);

    if (editor_claim_name(editor, scope, unique))
        return unique;

    /* The count is kept with the stem, which many long names may share. */
    const char *stem = arena_printf(&editor->arena, "%s_", editor_cut(editor, name, longest - SUFFIX_ROOM));
    const void *stems = (const char *)scope + 1;

    do
        unique = arena_printf(&editor->arena, "%s%zu", stem, (size_t)++ * number_of(editor, stems, stem) + 1);
    while (!editor_claim_name(editor, scope, unique));
    return unique;
}
