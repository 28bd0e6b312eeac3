#include "i40/json_line.h"

#include "base/escape.h"
#include "base/memory.h"
#include "i40/json_number.h"

enum { USUAL_LINE_BYTES = 4000 };

static void write_value(struct buffer *out, json_t *value);

static void write_object(struct buffer *out, json_t *object)
{
    const size_t start = out->length;

    buffer_add_char(out, '{');
    for (void *member = json_object_iter(object); member; member = json_object_iter_next(object, member)) {
        const char *name = json_object_iter_key(member);

        if (out->length > start + 1)
            buffer_add_char(out, ',');
        escape_json_string(out, name, strlen(name));
        buffer_add_char(out, ':');
        write_value(out, json_object_iter_value(member));
    }
    buffer_add_char(out, '}');
}

static void write_array(struct buffer *out, const json_t *array)
{
    buffer_add_char(out, '[');
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (i)
            buffer_add_char(out, ',');
        write_value(out, json_array_get(array, i));
    }
    buffer_add_char(out, ']');
}

/* Read back, it must be a real again, to be equal to what it was. */
static void write_real(struct buffer *out, double real)
{
    const struct real_text digits = format_real(real);

    buffer_printf(out, "%s%s", digits.text, strpbrk(digits.text, ".e") ? "" : ".0");
}

static void write_string(struct buffer *out, const json_t *value)
{
    const char *digits = written_digits(value);

    if (digits)
        buffer_add_text(out, digits);
    else
        escape_json_string(out, json_string_value(value), json_string_length(value));
}

static void write_value(struct buffer *out, json_t *value)
{
    if (json_is_string(value))
        write_string(out, value);
    else if (json_is_object(value))
        write_object(out, value);
    else if (json_is_array(value))
        write_array(out, value);
    else if (json_is_integer(value))
        buffer_printf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        write_real(out, json_real_value(value));
    else
        buffer_add_text(out, json_is_true(value) ? "true" : json_is_false(value) ? "false" : "null");
}

char *json_line(json_t *value)
{
    struct buffer line = {0};

    /* Jansson builds nothing where it has no memory. */
    if (!value)
        out_of_memory();
    buffer_reserve(&line, USUAL_LINE_BYTES);
    write_value(&line, value);

    /* Many of these are kept, so without the buffer's spare room. */
    char *text = xstrndup(buffer_text(&line), line.length);

    buffer_free(&line);
    return text;
}
