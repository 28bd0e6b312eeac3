#include "i40/json_file.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/json/plain.h"
#include "i40/json_number.h"

#include <inttypes.h>

json_t *json_from_node(const struct node *node)
{
    json_t *value = node->kind == NODE_OBJECT    ? json_object()
                    : node->kind == NODE_ARRAY   ? json_array()
                    : node->kind == NODE_STRING  ? json_stringn_nocheck(node->text, node->length)
                    : node->kind == NODE_NUMBER  ? number_as_written(node->text, node->length)
                    : node->kind == NODE_BOOLEAN ? json_boolean(node->text[0] == 't')
                                                 : json_null();
    int failed = !value;

    node_foreach (child, node) {
        if (node->kind == NODE_ARRAY)
            failed |= json_array_append_new(value, json_from_node(child));
        else if (!json_object_get(value, node_name(child)))
            failed |= json_object_set_new_nocheck(value, node_name(child), json_from_node(child));
    }
    if (failed)
        out_of_memory();
    return value;
}

struct loading {
    const char *path;
    json_t *value;
};

static bool take_only_value(void *context, const struct node *value, struct error *error)
{
    struct loading *loading = context;

    if (loading->value)
        return error_set(error, STATUS_INVALID,
                         "%s:%" PRIu32 ":%" PRIu32 ": expected the end of the file, but found %s",
                         loading->path, value->position.line, value->position.column, node_kind_name(value));
    loading->value = json_from_node(value);
    return true;
}

json_t *json_file_load(const char *path, struct error *error)
{
    struct loading loading = {path, NULL};
    struct buffer bytes = {0};
    struct input *file = input_open(path, error);
    struct input *whole = file && input_read_all(file, JSON_FILE_LIMIT, &bytes, error)
                              ? input_from_memory(path, buffer_text(&bytes), bytes.length)
                              : NULL;

    if (whole && !read_json_values(whole, take_only_value, &loading, error)) {
        json_decref(loading.value);
        loading.value = NULL;
    }
    input_close(whole);
    input_close(file);
    buffer_free(&bytes);
    return loading.value;
}

bool json_check_members(json_t *object, const char *const *known, const char *hint, struct error *error)
{
    const char *name;
    const json_t *value;

    if (!json_is_object(object))
        return error_set(error, STATUS_INVALID, "must be an object with members such as \"%s\"", known[0]);
    json_object_foreach (object, name, value) {
        struct suggestion suggestion = {.word = name};
        bool is_known = text_equals(name, "description");

        for (size_t i = 0; known[i]; i++) {
            is_known |= text_equals(name, known[i]);
            suggestion_offer(&suggestion, known[i]);
        }
        if (!is_known && suggestion.best)
            return error_set(error, STATUS_INVALID, "unknown member %s; did you mean \"%s\"?",
                             quote(name).text, suggestion.best);
        if (!is_known)
            return error_set(error, STATUS_INVALID, "unknown member %s; %s", quote(name).text, hint);
    }
    return true;
}
