#include "i40/json_parse.h"

#include "i40/compact.h"

#include <string.h>

enum { LONGEST_KEY = 63 };

/* The functions here return NULL or false for anything unusual, and need not say why. */
struct cursor {
    const char *next;
    const char *end;
};

static bool take(struct cursor *cursor, char byte)
{
    const bool found = cursor->next < cursor->end && *cursor->next == byte;

    cursor->next += found;
    return found;
}

/* Takes a string, a number or a word, and returns whether it is a string that stands for its own bytes. */
static bool take_token(struct cursor *cursor)
{
    bool plain = take(cursor, '"');
    const char *next = cursor->next;

    if (!plain) {
        while (next < cursor->end && *next != ',' && *next != '}' && *next != ']' && *next != '{' &&
               *next != '[')
            next++;
        cursor->next = next;
        return false;
    }
    for (; (next = end_of_plain_bytes(next, cursor->end)) < cursor->end && *next != '"'; plain = false)
        next += *next == '\\' && next + 1 < cursor->end ? 2 : 1;
    cursor->next = next;
    return take(cursor, '"') && plain;
}

static json_t *build_scalar(struct cursor *cursor)
{
    const char *start = cursor->next;
    const bool plain = take_token(cursor);
    const size_t length = (size_t)(cursor->next - start);

    return plain ? json_stringn_nocheck(start + 1, length - 2)
                 : json_loadb(start, length, JSON_DECODE_ANY, NULL);
}

static json_t *build_value(struct cursor *cursor, unsigned depth);

/* A repeated name leaves the object as large as it was. */
static bool add_member(struct cursor *cursor, json_t *object, unsigned depth)
{
    const char *name = cursor->next;
    const size_t size = json_object_size(object);

    if (!take_token(cursor))
        return false;

    const size_t length = (size_t)(cursor->next - name) - 2;
    char key[LONGEST_KEY + 1]; /* Jansson before 2.14 takes only terminated ones */

    if (length > LONGEST_KEY)
        return false;
    memcpy(key, name + 1, length);
    key[length] = '\0';
    return take(cursor, ':') && json_object_set_new_nocheck(object, key, build_value(cursor, depth)) == 0 &&
           json_object_size(object) > size;
}

static json_t *fill(struct cursor *cursor, json_t *container, char closer, unsigned depth)
{
    bool good = depth <= COMPACT_MAX_DEPTH;

    if (take(cursor, closer))
        return container;
    while (good) {
        good = closer == '}' ? add_member(cursor, container, depth)
                             : json_array_append_new(container, build_value(cursor, depth)) == 0;
        if (good && take(cursor, closer))
            return container;
        good = good && take(cursor, ',');
    }
    json_decref(container);
    return NULL;
}

static json_t *build_value(struct cursor *cursor, unsigned depth)
{
    if (take(cursor, '{'))
        return fill(cursor, json_object(), '}', depth + 1);
    if (take(cursor, '['))
        return fill(cursor, json_array(), ']', depth + 1);
    return build_scalar(cursor);
}

json_t *json_parse(const char *text, size_t length, size_t flags, json_error_t *error)
{
    struct cursor cursor = {text, text + length};
    json_t *value = length && *text == '{' ? build_value(&cursor, 0) : NULL;

    if (value && cursor.next == cursor.end)
        return value;
    json_decref(value);
    return json_loadb(text, length, flags, error);
}
