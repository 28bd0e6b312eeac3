#include "jobs/get/printer.h"

#include "base/escape.h"
#include "base/hash.h"
#include "base/memory.h"
#include "doc/table/csv_writer.h"
#include "jobs/get/columns.h"
#include "jobs/get/text.h"

#include <stdlib.h>

struct column {
    const char *name;
    struct buffer cell; /* of the row at hand */
    bool is_seen;
    bool is_placed;
    struct forerunner {
        struct forerunner *next;
        struct column *column;
    } * forerunners; /* those that stand right before it in some row */
};

static struct column *column_named(struct printer *printer, const char *name, size_t length)
{
    struct column *column = map_get(&printer->by_name, name, length);

    if (column)
        return column;
    column = arena_allocate(&printer->arena, sizeof *column);
    *column = (struct column){.name = arena_copy(&printer->arena, name, length)};
    map_add(&printer->by_name, column->name, length, column);
    printer->columns =
        grow_array(printer->columns, &printer->capacity, printer->column_count + 1, sizeof(struct column *));
    return printer->columns[printer->column_count++] = column;
}

void printer_flush(struct printer *printer)
{
    if (printer->out.length && !printer->has_failed)
        printer->has_failed = !printer->options->write(printer->out.data, printer->out.length);
    buffer_clear(&printer->out);
}

static void end_line(struct printer *printer, const char *end)
{
    buffer_add_text(&printer->out, end);
    if (printer->out.length >= SPOOL_WRITE_SIZE)
        printer_flush(printer);
}

static void add_cell(struct printer *printer, const char *separator, const char *text, size_t length)
{
    buffer_add_text(&printer->out, separator);
    if (printer->options->is_terminal) {
        buffer_clear(&printer->scratch);
        escape_for_terminal(&printer->scratch, text, length);
        text = buffer_text(&printer->scratch);
        length = printer->scratch.length;
    }
    csv_add_cell(&printer->out, text, length);
}

static void add_header(struct printer *printer)
{
    buffer_add_text(&printer->out, "file");
    for (size_t i = 0; i < printer->column_count; i++)
        add_cell(printer, ",", printer->columns[i]->name, strlen(printer->columns[i]->name));
    end_line(printer, CSV_ROW_END);
}

static void add_row(struct printer *printer, const char *file)
{
    add_cell(printer, "", file, strlen(file));
    for (size_t i = 0; i < printer->column_count; i++) {
        struct buffer *cell = &printer->columns[i]->cell;

        add_cell(printer, ",", buffer_text(cell), cell->length);
        buffer_clear(cell);
    }
    end_line(printer, CSV_ROW_END);
}

static void add_line(struct printer *printer, const char *file, const char *text, size_t length)
{
    const struct get_options *options = printer->options;

    if (options->names_files) {
        escape_for_terminal(&printer->out, file, strlen(file));
        buffer_add_char(&printer->out, '\t');
    }
    if (options->is_terminal)
        escape_for_terminal(&printer->out, text, length);
    else if (options->is_raw || options->format == GET_JSON)
        buffer_add(&printer->out, text, length);
    else
        for (const char *byte = text; byte < text + length; byte++)
            if (*byte == '\n' || *byte == '\r')
                buffer_add_text(&printer->out, *byte == '\n' ? "\\n" : "\\r");
            else
                buffer_add_char(&printer->out, *byte);
    end_line(printer, "\n");
}

static void note_order(struct printer *printer, struct column *before, struct column *column)
{
    struct column *const pair[] = {before, column};

    if (!before || (*hash_map_at(&printer->neighbours, hash_bytes(0, pair, sizeof pair)))++)
        return;

    struct forerunner *forerunner = arena_allocate(&printer->arena, sizeof *forerunner);

    *forerunner = (struct forerunner){column->forerunners, before};
    column->forerunners = forerunner;
}

/* Keeps the order of each row where the rows agree, so that aas-fill gives elements and languages theirs. */
static void order_columns(struct printer *printer)
{
    const size_t count = printer->column_count;
    struct column **order = xcalloc(count + 1, sizeof(struct column *));
    size_t placed = 0;
    size_t top = count; /* the end of `order` is a stack */

    for (size_t i = 0; i < count; i++)
        for (struct column *next = printer->columns[i]; next;) {
            if (!next->is_placed)
                order[--top] = next;
            next->is_placed = true;
            while (top < count && !order[top]->forerunners)
                order[placed++] = order[top++];
            next = top < count ? order[top]->forerunners->column : NULL;
            if (next)
                order[top]->forerunners = order[top]->forerunners->next;
        }
    free(printer->columns);
    printer->columns = order;
}

/* Without `file` it only learns the columns. */
static void go_through(struct printer *printer, const char *file, const struct buffer *records, size_t start)
{
    const bool has_rows = file && printer->options->format == GET_CSV;
    struct column *before = NULL;

    for (size_t offset = start, name_length, length; offset < records->length;) {
        const bool is_first = offset == start;
        const char *name = texts_take(records, &offset, &name_length);
        const char *text = texts_take(records, &offset, &length);
        struct column *column = name_length ? column_named(printer, name, name_length) : NULL;

        if (!file && column)
            note_order(printer, before, column);
        before = column;
        if (!column) {
            if (has_rows && !is_first)
                add_row(printer, file);
            continue;
        }
        column->is_seen = printer->has_values = true;
        if (has_rows && length) {
            buffer_add_text(&column->cell, column->cell.length ? "\n" : "");
            buffer_add(&column->cell, text, length);
        } else if (file && !has_rows) {
            add_line(printer, file, text, length);
        }
    }
    if (has_rows && start < records->length)
        add_row(printer, file);
}

void printer_start(struct printer *printer)
{
    const struct get_options *options = printer->options;

    for (size_t i = 0; i < options->query_count; i++)
        column_named(printer, options->queries[i].name, strlen(options->queries[i].name));
    if (options->format == GET_CSV && options->query_count)
        add_header(printer);
}

void printer_add(struct printer *printer, const char *file, const struct buffer *records)
{
    if (printer->options->query_count) {
        go_through(printer, file, records, 0);
        return;
    }
    go_through(printer, NULL, records, 0);
    buffer_clear(&printer->scratch);
    texts_add(&printer->scratch, file, strlen(file));

    const size_t size = printer->scratch.length + records->length;

    buffer_add(&printer->waiting.tail, &size, sizeof size);
    buffer_add(&printer->waiting.tail, printer->scratch.data, printer->scratch.length);
    buffer_add(&printer->waiting.tail, records->data, records->length);
    spool_settle(&printer->waiting, &printer->error);
}

bool printer_has_seen(const struct printer *printer, const char *name)
{
    const struct column *column = map_get(&printer->by_name, name, strlen(name));

    return column && column->is_seen;
}

static void put_descriptions_last(struct printer *printer)
{
    struct column **later = arena_allocate(&printer->arena, printer->column_count * sizeof(struct column *));
    size_t value_count = 0;
    size_t later_count = 0;

    for (size_t i = 0; i < printer->column_count; i++)
        if (column_describes(printer->columns[i]->name))
            later[later_count++] = printer->columns[i];
        else
            printer->columns[value_count++] = printer->columns[i];
    for (size_t i = 0; i < later_count; i++)
        printer->columns[value_count + i] = later[i];
}

static bool add_waiting_rows(struct printer *printer, struct error *error)
{
    struct spool *waiting = &printer->waiting;
    struct buffer records = {0};
    bool going = true;

    order_columns(printer);
    put_descriptions_last(printer);
    add_header(printer);
    while (going && !printer->has_failed && waiting->taken < spool_size(waiting)) {
        size_t size, offset = 0, length;

        buffer_clear(&records);
        going = spool_read_at(waiting, waiting->taken, &size, sizeof size, error) &&
                spool_read_at(waiting, waiting->taken, buffer_reserve(&records, size), size, error);
        if (going) {
            buffer_set_length(&records, size);

            const char *file = texts_take(&records, &offset, &length);

            go_through(printer, file, &records, offset);
        }
    }
    buffer_free(&records);
    return going;
}

bool printer_finish(struct printer *printer, struct error *error)
{
    if (printer->waiting.has_failed) {
        *error = printer->error;
        return false;
    }

    const bool done = printer->options->query_count || add_waiting_rows(printer, error);

    printer_flush(printer);
    return done;
}

void printer_free(struct printer *printer)
{
    for (size_t i = 0; i < printer->column_count; i++)
        buffer_free(&printer->columns[i]->cell);
    free(printer->columns);
    map_free(&printer->by_name);
    hash_map_free(&printer->neighbours);
    arena_free(&printer->arena);
    spool_free(&printer->waiting);
    buffer_free(&printer->out);
    buffer_free(&printer->scratch);
}
