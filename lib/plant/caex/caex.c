#include "plant/caex/caex.h"

#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* An attribute may be named like an element beside it, and a library like a hierarchy. */
enum { SORT_ID, SORT_ATTRIBUTE, SORT_LIBRARY, SORT_OTHER };

static char sort_of(enum caex_kind kind)
{
    if (kind == CAEX_ATTRIBUTE)
        return SORT_ATTRIBUTE;
    return kind >= CAEX_UNIT_LIBRARY ? SORT_LIBRARY : SORT_OTHER;
}

void caex_index(struct caex_file *file, struct caex *object)
{
    object->rank = object->namesakes = 1;
    if (object->kind >= CAEX_REQUIRED_ROLE)
        return;

    struct caex *namesake =
        scoped_add(&file->index, object->parent, sort_of(object->kind), object->name, object);
    struct caex *holder = object->id ? scoped_add(&file->index, NULL, SORT_ID, object->id, object) : NULL;

    if (namesake)
        object->rank = ++namesake->namesakes;
    if (holder)
        holder->shares_id = object->shares_id = true;
}

void caex_free(struct caex_file *file)
{
    if (!file)
        return;
    scoped_free(&file->index);
    arena_free(&file->arena);
    free(file);
}

struct caex *caex_by_id(const struct caex_file *file, const char *id)
{
    return id ? scoped_get(&file->index, NULL, SORT_ID, id) : NULL;
}

const struct caex *caex_child(const struct caex *object, enum caex_kind kind, const char *name)
{
    return object ? scoped_get(&object->file->index, object, sort_of(kind), name) : NULL;
}

const char *caex_value(const struct caex *attribute)
{
    if (!attribute)
        return NULL;
    return attribute->value ? attribute->value : attribute->default_value;
}

const char *caex_attribute_value(const struct caex *object, const char *name)
{
    return caex_value(caex_child(object, CAEX_ATTRIBUTE, name));
}

const char *caex_boolean(const char *text)
{
    if (text && (text_equals(text, "1") || text_equals_ignoring_case(text, "true")))
        return "true";
    return text && (text_equals(text, "0") || text_equals_ignoring_case(text, "false")) ? "false" : NULL;
}

const struct caex *caex_following(const struct caex *object, const struct caex *top)
{
    if (object->first)
        return object->first;
    while (object != top && !object->next)
        object = object->parent;
    return object == top ? NULL : object->next;
}

/* Ends the first segment and moves on. CAEX 3.0 puts a name in brackets where it has a slash of its own. */
static const char *take_segment(char **path)
{
    char *bracket = **path == '[' ? strchr(*path, ']') : NULL;
    const char *segment = bracket ? *path + 1 : *path;
    char *slash = strchr(bracket ? bracket : *path, '/');

    if (bracket)
        *bracket = '\0';
    if (slash)
        *slash = '\0';
    *path = slash ? slash + 1 : NULL;
    return segment;
}

const struct caex *caex_base_class(const struct caex *object)
{
    char copy[CAEX_PATH_LIMIT + 1];
    const size_t length = object->base ? strnlen(object->base, sizeof copy) : 0;

    if (!length || length == sizeof copy)
        return NULL;
    memcpy(copy, object->base, length + 1);
    /* A bare name means the class above, or one beside it. */
    if (!strchr(copy, '/') && (object->kind == CAEX_UNIT_CLASS || object->kind == CAEX_OTHER_CLASS))
        return text_equals(object->parent->name, copy) ? object->parent
                                                       : caex_child(object->parent, object->kind, copy);

    const size_t alias = strcspn(copy, "@/");
    char *rest = copy[alias] == '@' ? copy + alias + 1 : copy;
    const struct caex *found = object->file->root;

    while (found && rest)
        found = caex_child(found, CAEX_OTHER_CLASS, take_segment(&rest));
    return found && found->parent->parent ? found : NULL;
}

const char *caex_last_segment(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

/* A path is written from its end. */
struct backward_text {
    char bytes[CAEX_PATH_LIMIT];
    size_t start;
};

static bool prepend(struct backward_text *text, const char *piece)
{
    const size_t length = strnlen(piece, text->start + 1);

    if (length > text->start)
        return false;
    text->start -= length;
    memcpy(text->bytes + text->start, piece, length);
    return true;
}

static bool prepend_step(struct backward_text *text, const struct caex *object)
{
    char rank[sizeof "[4294967295]"] = "";

    if (object->rank > 1)
        snprintf(rank, sizeof rank, "[%" PRIu32 "]", object->rank);
    return prepend(text, rank) && prepend(text, object->name);
}

bool caex_add_path(struct buffer *out, const struct caex *object, const struct caex *top)
{
    struct backward_text text;
    bool whole = true;

    text.start = sizeof text.bytes;
    for (; whole && object != top && object->parent; object = object->parent) {
        const bool last = object->parent == top || !object->parent->parent;

        if (object->kind < CAEX_REQUIRED_ROLE)
            whole = prepend_step(&text, object) &&
                    (last || prepend(&text, object->kind == CAEX_ATTRIBUTE ? "." : "/"));
    }
    if (!whole)
        buffer_add_text(out, "...");
    buffer_add(out, text.bytes + text.start, sizeof text.bytes - text.start);
    return whole;
}

void caex_report(struct findings *findings, enum rule rule, const struct caex *object, const char *path,
                 const char *format, va_list arguments)
{
    struct buffer text = {0};

    if (!path)
        caex_add_path(&text, object, NULL);

    struct finding place =
        findings_place(findings, object->file->part, object->position, path ? path : buffer_text(&text));

    place.part_number = object->file->number;
    buffer_clear(&text);
    buffer_vprintf(&text, format, arguments);
    findings_add_at(findings, rule, &place, "%s", buffer_text(&text));
    buffer_free(&text);
}

void caex_note(note_function note, const struct caex *object, const char *format, ...)
{
    struct buffer text = {0};
    va_list arguments;

    caex_add_path(&text, object, NULL);
    if (text.length)
        buffer_add_text(&text, ": ");
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    note("%s:%" PRIu32 ":%" PRIu32 ": warning: %s", object->file->name, object->position.line,
         object->position.column, buffer_text(&text));
    buffer_free(&text);
}

void caex_list_add(struct caex_list *list, const struct caex *object)
{
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof(const struct caex *));
    list->items[list->count++] = object;
}

void caex_list_free(struct caex_list *list)
{
    free(list->items);
    *list = (struct caex_list){0};
}
