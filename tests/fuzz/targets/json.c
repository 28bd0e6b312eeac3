/* The JSON reader through the checker and the writers, and both of our JSON parsers beside Jansson. */
#include "../fuzz.h"

#include "doc/json/plain.h"
#include "i40/compact.h"
#include "i40/json_file.h"
#include "i40/json_line.h"

#include <stdlib.h>

struct reading {
    json_t *first;
    size_t documents;
    bool is_excused; /* it is refused on purpose, though it may be JSON */
};

static json_t *load(const void *bytes, size_t size, json_error_t *problem)
{
    return json_loadb(bytes, size, JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, problem);
}

/* By way of its text, so that numbers become Jansson's. */
static bool on_value(void *context, const struct node *root, struct error *error)
{
    struct reading *reading = context;

    (void)error;
    if (!reading->documents++) {
        json_t *value = json_from_node(root);
        char *line = json_line(value);

        reading->first = load(line, strlen(line), NULL);
        free(line);
        json_decref(value);
    }
    return true;
}

static bool on_item(void *context, const struct document *document, struct node *root, struct error *error)
{
    (void)document;
    return on_value(context, root, error);
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct reading *reading = context;

    reading->is_excused |= flaw->kind == FLAW_LIMIT || strstr(flaw->message, "a message starts here");
}

/* Jansson refuses these though they are JSON. We keep numbers as text, and report repeated keys later. */
static bool is_beyond_jansson(const json_error_t *problem)
{
    const enum json_error_code code = json_error_code(problem);

    return code == json_error_numeric_overflow || code == json_error_duplicate_key;
}

static void compare_reader(const uint8_t *data, size_t size, json_t *expected, const json_error_t *problem)
{
    struct reading reading = {0};
    const struct document_handler handler = {.context = &reading, .item = on_item, .flaw = on_flaw};
    struct input *input = input_in_pieces(data, size);
    struct error error = {0};
    /* A submodel is handed over whole, whatever it holds. */
    const bool is_read =
        read_documents(input, &(struct read_options){.root_class = CLASS_SUBMODEL}, &handler, &error);

    if (expected && !reading.is_excused)
        REQUIRE(is_read && json_equal(reading.first, expected), error.message);
    if (!expected && !is_beyond_jansson(problem))
        REQUIRE(!is_read || reading.documents > 1, problem->text);
    json_decref(reading.first);
    input_close(input);
}

static void compare_plain(const uint8_t *data, size_t size, json_t *expected, const json_error_t *problem)
{
    struct reading reading = {0};
    struct input *input = input_in_pieces(data, size);
    struct error error = {0};
    const bool is_read = read_json_values(input, on_value, &reading, &error);

    if (expected && !strstr(error.message, "U+0000") && !strstr(error.message, "the limit"))
        REQUIRE(is_read && json_equal(reading.first, expected), error.message);
    if (!expected && json_error_code(problem) != json_error_numeric_overflow)
        REQUIRE(!is_read || reading.documents > 1, problem->text);
    json_decref(reading.first);
    input_close(input);
}

static void compare_compactor(const uint8_t *data, size_t size, json_t *expected, const json_error_t *problem)
{
    struct buffer line = {0};
    struct compaction result;
    const bool is_read = compact_json((const char *)data, size, &line, &result);
    json_t *again = load(buffer_text(&line), line.length, NULL);

    if (expected)
        REQUIRE(is_read ? json_equal(again, expected) : strstr(result.fault, "deep") != NULL,
                is_read ? line.data : result.fault);
    /* It passes escapes on without reading them. */
    else if (!is_beyond_jansson(problem) && !memmem(data, size, "\\u", 2))
        REQUIRE(!is_read, problem->text);
    json_decref(again);
    buffer_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_and_write(data, size);
    /* Jansson knows neither XML, byte-order marks nor UTF-16, and skips a zero byte after a number. */
    if (!size || (data[0] != '{' && data[0] != '[') || memchr(data, '\0', size))
        return 0;

    json_error_t problem;
    json_t *expected = load(data, size, &problem);

    compare_reader(data, size, expected, &problem);
    compare_plain(data, size, expected, &problem);
    compare_compactor(data, size, expected, &problem);
    json_decref(expected);
    return 0;
}
