#include "plant/caex/printer.h"

#include "base/escape.h"
#include "base/memory.h"

#include <assert.h>

enum { FLUSH_SIZE = 60 * 1024, INDENT = 2 };

static void flush(struct printer *printer)
{
    struct buffer *pending = &printer->pending;

    printer->failed =
        printer->failed || !output_write(printer->output, pending->data, pending->length, printer->error);
    buffer_clear(pending);
}

static void start_line(struct printer *printer)
{
    const size_t width = (size_t)printer->depth * INDENT;

    if (printer->pending.length > FLUSH_SIZE)
        flush(printer);

    char *room = buffer_reserve(&printer->pending, width + 1);

    room[0] = '\n';
    memset(room + 1, ' ', width);
    buffer_set_length(&printer->pending, printer->pending.length + width + 1);
}

static void open_container(struct printer *printer, const char *key, char opener, char closer);

static void start_value(struct printer *printer, const char *key)
{
    struct buffer *out = &printer->pending;
    const char *array = printer->waiting_array;

    printer->waiting_array = NULL;
    if (array)
        open_container(printer, array, '[', ']');
    if (printer->has_member)
        buffer_add(out, ", ", printer->line_depth ? 2 : 1);
    if (printer->depth && !printer->line_depth)
        start_line(printer);
    if (key) {
        buffer_add_char(out, '"');
        buffer_add_text(out, key);
        buffer_add(out, "\": ", 3);
    }
    printer->has_member = true;
    printer->values++;
}

static void open_container(struct printer *printer, const char *key, char opener, char closer)
{
    start_value(printer, key);
    buffer_add_char(&printer->pending, opener);
    /* The depth comes from the program, never from the input. */
    assert(printer->depth < PRINTER_DEPTH_LIMIT);
    printer->closers[printer->depth++] = closer;
    printer->has_member = false;
}

void print_object(struct printer *printer, const char *key)
{
    open_container(printer, key, '{', '}');
}

void print_short_object(struct printer *printer, const char *key)
{
    print_object(printer, key);
    if (!printer->line_depth)
        printer->line_depth = printer->depth;
}

void print_array(struct printer *printer, const char *key)
{
    printer->waiting_array = key;
}

void print_end(struct printer *printer)
{
    if (printer->waiting_array) {
        printer->waiting_array = NULL;
        return;
    }
    printer->depth--;
    if (printer->has_member && !printer->line_depth)
        start_line(printer);
    if (printer->depth < printer->line_depth)
        printer->line_depth = 0;
    buffer_add_char(&printer->pending, printer->closers[printer->depth]);
    printer->has_member = true;
}

void print_bytes(struct printer *printer, const char *key, const char *text, size_t length)
{
    start_value(printer, key);
    escape_json_string(&printer->pending, text, length);
}

void print_text(struct printer *printer, const char *key, const char *text)
{
    if (text)
        print_bytes(printer, key, text, strlen(text));
}

void print_word(struct printer *printer, const char *key, const char *word)
{
    start_value(printer, key);
    buffer_add_char(&printer->pending, '"');
    buffer_add_text(&printer->pending, word);
    buffer_add_char(&printer->pending, '"');
}

void print_literal(struct printer *printer, const char *key, const char *literal)
{
    start_value(printer, key);
    buffer_add_text(&printer->pending, literal);
}

static int add_indented(const char *text, size_t length, void *context)
{
    struct printer *printer = context;

    for (const char *end; (end = memchr(text, '\n', length)); text = end + 1) {
        buffer_add(&printer->pending, text, (size_t)(end - text));
        length -= (size_t)(end - text) + 1;
        start_line(printer);
    }
    buffer_add(&printer->pending, text, length);
    return 0;
}

void print_json(struct printer *printer, const char *key, const json_t *value)
{
    start_value(printer, key);
    if (json_dump_callback(value, add_indented, printer, JSON_INDENT(INDENT) | JSON_ENCODE_ANY) != 0)
        out_of_memory();
}

bool printer_finish(struct printer *printer)
{
    buffer_add_char(&printer->pending, '\n');
    flush(printer);
    buffer_free(&printer->pending);
    return !printer->failed;
}
