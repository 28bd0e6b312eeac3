#include "doc/table/csv.h"

#include "base/encoding.h"
#include "base/text.h"
#include "doc/table/header.h"

#include <inttypes.h>

enum { CHUNK_SIZE = 32 * 1024, END = -1, DOS_END_OF_FILE = 0x1A };

struct parser {
    struct input *input;
    struct rows *rows;
    struct error *error;
    bool has_failed;
    char separator;
    uint32_t number; /* of the row */
    struct buffer cell;
    bool is_quoted; /* that cell */
    size_t next;
    size_t filled;
    char chunk[CHUNK_SIZE];
};

static int peek(struct parser *parser)
{
    if (parser->next == parser->filled) {
        const ssize_t count =
            parser->has_failed ? -1 : input_read(parser->input, parser->chunk, CHUNK_SIZE, parser->error);

        parser->has_failed = count < 0;
        if (count <= 0)
            return END;
        parser->next = 0;
        parser->filled = (size_t)count;
    }
    return (unsigned char)parser->chunk[parser->next];
}

static bool take(struct parser *parser, char byte)
{
    const bool is_next = peek(parser) == (unsigned char)byte;

    parser->next += is_next;
    return is_next;
}

/* Adds the bytes before the first of these three, but stops once the cell is too long for any row. */
static void add_until(struct parser *parser, char one, char other, char third)
{
    while (parser->cell.length <= TABLE_ROW_SIZE_LIMIT && peek(parser) != END) {
        const char *start = parser->chunk + parser->next;
        const char *end = parser->chunk + parser->filled;
        const char *byte = start;

        while (byte < end && *byte != one && *byte != other && *byte != third)
            byte++;
        buffer_add(&parser->cell, start, (size_t)(byte - start));
        parser->next += (size_t)(byte - start);
        if (byte < end)
            return;
    }
}

static bool add_quoted(struct parser *parser)
{
    for (;;) {
        add_until(parser, '"', '"', '"');
        if (!take(parser, '"'))
            return false;
        if (!take(parser, '"'))
            return true;
        buffer_add_char(&parser->cell, '"');
    }
}

/* Exports write ="007" so that a spreadsheet keeps the zeros. */
static struct cell without_text_formula(struct cell cell)
{
    if (cell.length >= 3 && text_starts_with(cell.text, "=\"") &&
        memchr(cell.text + 2, '"', cell.length - 2) == cell.text + cell.length - 1)
        return (struct cell){cell.text + 2, cell.length - 3, CELL_TEXT};
    return cell;
}

static bool read_cell(struct parser *parser, uint32_t column)
{
    static const char stray[] =
        "text follows the closing quote; put the whole cell in quotes, and write each quote within it twice";

    buffer_clear(&parser->cell);
    while (parser->separator != ' ' && take(parser, ' '))
        continue;
    parser->is_quoted = take(parser, '"');
    if (parser->is_quoted && !add_quoted(parser))
        return !parser->has_failed &&
               error_set(parser->error, STATUS_INVALID, "the quote that opens column %s is not closed%s",
                         column_letters(column).text,
                         peek(parser) == END ? "; close it, or remove it" : " within the limit of a row");

    const size_t quoted_length = parser->cell.length;

    add_until(parser, parser->separator, '\n', '\r');
    if (parser->cell.length > TABLE_ROW_SIZE_LIMIT)
        return error_set(parser->error, STATUS_INVALID, "it is longer than the limit of %d MiB",
                         TABLE_ROW_SIZE_LIMIT >> 20);

    struct cell cell = {buffer_text(&parser->cell), parser->cell.length, CELL_TEXT};

    if (!parser->is_quoted)
        cell.text = text_trim(cell.text, &cell.length);
    else if (text_is_blank(cell.text + quoted_length, cell.length - quoted_length))
        cell.length = quoted_length;
    else
        cell = (struct cell){stray, strlen(stray), CELL_FAULT};
    if (cell.length == 1 && *cell.text == DOS_END_OF_FILE && peek(parser) == END)
        return true;
    return rows_add_cell(parser->rows, column, without_text_formula(cell), parser->error);
}

/* People write commas within a cell too: between digits, and before a space. */
static bool take_separator(struct parser *parser)
{
    const struct buffer *cell = &parser->cell;

    if (!take(parser, parser->separator))
        return false;
    if (parser->separator == ',' && cell->length && !parser->is_quoted) {
        const int next = peek(parser);

        parser->rows->open_may_be_split |=
            next == ' ' || (is_digit((char)next) && is_digit(cell->data[cell->length - 1]));
    }
    return true;
}

static bool read_row(struct parser *parser)
{
    uint32_t width = 0;

    if (++parser->number > TABLE_ROW_LIMIT)
        return error_set(parser->error, STATUS_INVALID, "it is beyond the limit of %d rows; split the table",
                         TABLE_ROW_LIMIT);
    do {
        if (width == TABLE_COLUMN_LIMIT)
            return error_set(parser->error, STATUS_INVALID, "it has more than the limit of %d columns",
                             TABLE_COLUMN_LIMIT);
        if (!read_cell(parser, width++))
            return false;
    } while (take_separator(parser));
    take(parser, '\r');
    take(parser, '\n');
    return rows_end_row(parser->rows, parser->number, width, parser->error);
}

/* Excel's "sep=;" names the separator, and is no row. Returns 0 where there is no such line. */
static char take_separator_line(struct parser *parser)
{
    const bool is_quoted = peek(parser) == '"';
    const char *line = parser->chunk + is_quoted;
    const size_t length = strlen("sep=;") + (is_quoted ? 2 : 0);

    if (parser->filled <= length || (memcmp(line, "sep=", 4) != 0 && memcmp(line, "SEP=", 4) != 0))
        return 0;

    const char separator = line[4];

    if (separator < '\t' || strchr("\"\r\n", separator) ||
        (parser->chunk[length] != '\r' && parser->chunk[length] != '\n'))
        return 0;
    parser->next = length;
    take(parser, '\r');
    take(parser, '\n');
    return separator;
}

struct csv {
    struct spool bytes;
    const char *name;
    struct encoding encoding;
    const struct table_options *options;
};

/* A `sep=` line changes the separator, unless the options name one. A sample ends after the first rows. */
static bool parse(struct csv *csv, char *separator, bool is_sample, struct rows *rows, struct error *error)
{
    struct input *raw = spool_input(&csv->bytes, csv->name);
    struct parser parser = {.input = input_decode(raw, &csv->encoding, error), .rows = rows, .error = error};
    bool going = parser.input != NULL;

    if (going) {
        const char named = take_separator_line(&parser);

        if (named && csv->options->separator == SEPARATOR_FOUND)
            *separator = named;
        parser.separator = *separator;
    }
    while (going && peek(&parser) != END &&
           !(is_sample && rows->count >= TABLE_HEADER_SEARCH && parser.number >= csv->options->header_row))
        going = read_row(&parser) || error_add_context(error, "%s, row %" PRIu32, csv->name, parser.number);
    buffer_free(&parser.cell);
    input_close(parser.input);
    input_close(raw);
    return going && !parser.has_failed;
}

static bool is_better(const struct header *one, const struct header *other)
{
    if (one->known != other->known)
        return one->known > other->known;
    if (!one->known && (one->filled > 1) != (other->filled > 1))
        return one->filled > 1;
    return one->alike != other->alike ? one->alike > other->alike : one->filled > other->filled;
}

/* Reads the first rows with each one. What goes wrong there goes wrong again in the whole reading. */
static char find_separator(struct csv *csv)
{
    struct header best = {0};
    char found = ',';

    for (const char *candidate = ",;\t"; *candidate; candidate++) {
        char separator = *candidate;
        struct rows sample = {0};
        struct header header;
        struct error ignored;

        parse(csv, &separator, true, &sample, &ignored);
        if (header_find(&sample, csv->options, &header, &ignored) && is_better(&header, &best)) {
            best = header;
            found = separator;
        }
        rows_free(&sample);
    }
    return found;
}

static bool keep_bytes(struct csv *csv, struct input *input, struct error *error)
{
    struct buffer *tail = &csv->bytes.tail;
    ssize_t count;

    while ((count = input_read(input, buffer_reserve(tail, CHUNK_SIZE), CHUNK_SIZE, error)) > 0) {
        buffer_set_length(tail, tail->length + (size_t)count);
        if (spool_size(&csv->bytes) > TABLE_SIZE_LIMIT)
            return error_set(error, STATUS_INVALID, "%s is above the limit of %d GiB; split the table",
                             csv->name, (int)(TABLE_SIZE_LIMIT >> 30));
        if (!spool_settle(&csv->bytes, error))
            return false;
    }
    return count == 0;
}

static bool find_encoding(struct csv *csv, struct error *error)
{
    struct input *raw = spool_input(&csv->bytes, csv->name);
    const bool done = encoding_guess(raw, csv->options->encoding, &csv->encoding, error);

    input_close(raw);
    return done;
}

bool csv_read(struct input *input, const struct table_options *options, struct rows *rows, char *separator,
              struct error *error)
{
    struct csv csv = {.name = input_name(input), .options = options};
    bool done = keep_bytes(&csv, input, error) && find_encoding(&csv, error);

    if (done) {
        if (options->separator == SEPARATOR_FOUND)
            *separator = find_separator(&csv);
        else
            *separator = ",;\t"[options->separator];
        done = parse(&csv, separator, false, rows, error);
    }
    spool_free(&csv.bytes);
    return done;
}
