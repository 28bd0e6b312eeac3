#include "i40/json_parse.h"

#include "base/memory.h"
#include "i40/compact.h"
#include "i40/json_number.h"

#include <stdlib.h>

enum { LONGEST_USUAL_KEY = 63 };

/* The functions here return NULL or false for anything unusual, and need not say why. */
struct cursor {
    const char *next;
    const char *end;
    size_t flags;
    char *blanking; /* the text itself, where its numbers are to be overwritten; otherwise NULL */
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

static json_t *build_number(struct cursor *cursor, const char *start, size_t length)
{
    json_t *number = number_as_written(start, length);

    if (cursor->blanking) {
        char *digits = cursor->blanking + (start - cursor->blanking);

        memset(digits, ' ', length);
        *digits = '0';
    }
    return number;
}

static json_t *build_scalar(struct cursor *cursor)
{
    const char *start = cursor->next;
    const bool plain = take_token(cursor);
    const size_t length = (size_t)(cursor->next - start);

    if (plain)
        return json_stringn_nocheck(start + 1, length - 2);
    return is_number_token(start, length) ? build_number(cursor, start, length)
                                          : json_loadb(start, length, JSON_DECODE_ANY, NULL);
}

static json_t *build_value(struct cursor *cursor, unsigned depth);

/* A repeated name leaves the object as large as it was. */
static bool add_named(struct cursor *cursor, json_t *object, const char *name, unsigned depth)
{
    const size_t size = json_object_size(object);

    return take(cursor, ':') && json_object_set_new_nocheck(object, name, build_value(cursor, depth)) == 0 &&
           (json_object_size(object) > size || !(cursor->flags & JSON_REJECT_DUPLICATES));
}

static bool add_member(struct cursor *cursor, json_t *object, unsigned depth)
{
    const char *start = cursor->next;
    const bool plain = take_token(cursor);
    const size_t length = (size_t)(cursor->next - start);

    if (plain && length - 2 <= LONGEST_USUAL_KEY) {
        char key[LONGEST_USUAL_KEY + 1]; /* Jansson before 2.14 takes only terminated ones */

        memcpy(key, start + 1, length - 2);
        key[length - 2] = '\0';
        return add_named(cursor, object, key, depth);
    }

    json_t *name = json_loadb(start, length, JSON_DECODE_ANY, NULL);
    const bool added = json_is_string(name) && add_named(cursor, object, json_string_value(name), depth);

    json_decref(name);
    return added;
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

/* Jansson gives up at a number that it cannot hold, though the fault lies further on. */
static void name_true_fault(const char *text, size_t length, size_t flags, json_error_t *error)
{
    char *copy = memcpy(xmalloc(length), text, length);

    json_decref(build_value(&(struct cursor){copy, copy + length, flags, copy}, 0));

    json_error_t later_fault;
    json_t *value = json_loadb(copy, length, flags, &later_fault);

    if (!value)
        *error = later_fault;
    json_decref(value);
    free(copy);
}

json_t *json_parse(const char *text, size_t length, size_t flags, json_error_t *error)
{
    struct cursor cursor = {.next = text, .end = text + length, .flags = flags};
    json_t *value = length && *text == '{' ? build_value(&cursor, 0) : NULL;

    if (value && cursor.next == cursor.end)
        return value;
    json_decref(value);
    value = json_loadb(text, length, flags, error);
    if (!value && error && json_error_code(error) == json_error_numeric_overflow && *text == '{')
        name_true_fault(text, length, flags, error);
    return value;
}

json_t *json_parse_output(const char *text)
{
    struct buffer line = {0};
    struct compaction compaction;
    json_t *value = compact_json(text, strlen(text), &line, &compaction)
                        ? json_parse(line.data, line.length, JSON_DECODE_ANY, NULL)
                        : NULL;

    buffer_free(&line);
    return value;
}
