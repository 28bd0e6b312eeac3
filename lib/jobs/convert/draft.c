#include "jobs/convert/draft.h"

#include "base/utf8.h"
#include "doc/path.h"

#include <stdio.h>

void draft_start(struct draft *draft)
{
    arena_reset(&draft->arena);
    map_free(&draft->names);
}

void draft_free(struct draft *draft)
{
    arena_free(&draft->arena);
    map_free(&draft->names);
}

void draft_tell(struct draft *draft, enum change change, const struct node *node, const char *format, ...)
{
    va_list arguments;

    if (!draft->tell)
        return;
    va_start(arguments, format);
    draft->tell(draft->context, change, node, arena_vprintf(&draft->arena, format, arguments));
    va_end(arguments);
}

struct quoted draft_where(const struct node *node)
{
    struct buffer path = {0};
    struct quoted text;

    path_add_fields(&path, node);
    snprintf(text.text, sizeof text.text, "%s%s", path.length ? "" : "the ",
             path.length ? path.data : class_name((enum model_class)node->class));
    buffer_free(&path);
    return text;
}

void draft_set_class(struct draft *draft, struct node *object, enum model_class class)
{
    object->class = (uint8_t) class;
    object->flags |= NODE_RETYPED;
    edit_set(&draft->arena, object, FIELD_MODEL_TYPE, class_name(class));
}

/* Returns the last number that was tried after this name, or NULL where the name was free. */
static size_t *claim(struct draft *draft, const void *scope, const char *name)
{
    const size_t length = sizeof scope + strlen(name);
    char *key = arena_allocate(&draft->arena, length);
    size_t *number = arena_allocate(&draft->arena, sizeof *number);

    memcpy(key, (const void *)&scope, sizeof scope);
    memcpy(key + sizeof scope, name, length - sizeof scope);
    *number = 1;
    return map_add(&draft->names, key, length, number);
}

bool draft_claim_name(struct draft *draft, const void *scope, const char *name)
{
    return !claim(draft, scope, name);
}

const char *draft_cut(struct draft *draft, const char *text, size_t characters)
{
    size_t length = 0;

    while (text[length] && (utf8_is_continuation(text[length]) || characters--))
        length++;
    return arena_copy(&draft->arena, text, length);
}

const char *draft_unique_name(struct draft *draft, const void *scope, const char *name, size_t longest)
{
    enum { SUFFIX_ROOM = 10 };
    const char *unique = draft_cut(draft, name, longest);

    if (!claim(draft, scope, unique))
        return unique;

    /* The count is kept with the stem, which many long names may share. */
    const char *stem = arena_printf(&draft->arena, "%s_", draft_cut(draft, name, longest - SUFFIX_ROOM));
    const void *stems = (const char *)scope + 1;
    size_t *number = claim(draft, stems, stem);

    if (!number)
        number = claim(draft, stems, stem);
    do
        unique = arena_printf(&draft->arena, "%s%zu", stem, ++*number);
    while (claim(draft, scope, unique));
    return unique;
}

bool node_is_void(const struct node *node)
{
    node_foreach (child, node)
        if (!node_is_void(child))
            return false;
    return !node || node->kind <= NODE_ARRAY || node->kind == NODE_NULL || node_says(node, "");
}
