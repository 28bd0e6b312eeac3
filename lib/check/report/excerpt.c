#include "check/report/excerpt.h"

#include "base/escape.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/reader.h"
#include "package/package.h"

#include <sys/stat.h>
#include <wchar.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    REACH = 200, /* characters that are looked at on each side of a finding */
    FEWEST_COLUMNS = 24,
    TAB_COLUMNS = 4,
    ELLIPSIS_COLUMNS = 3,
};

static struct input *open_file(const struct excerpts *excerpts)
{
    const struct recording *recording = excerpts->recording;
    struct error ignored;
    struct stat status;

    if (recording->source)
        return input_from_memory(excerpts->file, recording->bytes.data, recording->bytes.length);
    if (text_equals(excerpts->file, "-") || stat(excerpts->file, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    return input_open(excerpts->file, &ignored);
}

static struct input *open_part(struct excerpts *excerpts, const char *name)
{
    struct error ignored;

    if (!excerpts->package) {
        struct input *file = open_file(excerpts);

        excerpts->package = file ? package_open(file, excerpts->limits, &ignored) : NULL;
        input_close(file);
    }
    for (size_t i = 0; excerpts->package && i < excerpts->package->part_count; i++)
        if (text_equals(excerpts->package->parts[i].name, name))
            return part_open(&excerpts->package->parts[i], &ignored);
    return NULL;
}

static void start_reading(struct excerpts *excerpts, const char *part)
{
    struct error ignored;

    input_close(excerpts->text);
    input_close(excerpts->raw);
    excerpts->part = part;
    excerpts->raw = part ? open_part(excerpts, part) : open_file(excerpts);
    excerpts->text = excerpts->raw ? document_as_utf8(excerpts->raw, &ignored) : NULL;
    excerpts->position = (struct position){1 + excerpts->recording->lines_dropped, 1};
    excerpts->next = 0;
    buffer_clear(&excerpts->window);
}

/* Returns the bytes in the window, which are as many as wanted unless the text ends first. */
static size_t fill(struct excerpts *excerpts, size_t wanted)
{
    struct buffer *window = &excerpts->window;
    struct error ignored;

    while (window->length - excerpts->next < wanted) {
        buffer_drop_front(window, excerpts->next);
        excerpts->next = 0;

        const ssize_t count =
            input_read(excerpts->text, buffer_reserve(window, CHUNK_SIZE), CHUNK_SIZE, &ignored);

        if (count <= 0)
            break;
        buffer_set_length(window, window->length + (size_t)count);
    }
    return window->length - excerpts->next;
}

static size_t character_size(const char *text, size_t length)
{
    uint32_t code_point;
    const size_t size = (unsigned char)*text < 0x80 ? 1 : utf8_decode(text, length, &code_point);

    return size ? size : 1;
}

static bool move_to(struct excerpts *excerpts, struct position goal)
{
    struct position *position = &excerpts->position;
    size_t length;

    while (position->line < goal.line && (length = fill(excerpts, 1))) {
        const char *start = excerpts->window.data + excerpts->next;
        const char *end = memchr(start, '\n', length);

        excerpts->next += end ? (size_t)(end - start) + 1 : length;
        if (end)
            *position = (struct position){position->line + 1, 1};
    }
    while (position->line == goal.line && position->column < goal.column &&
           (length = fill(excerpts, UTF8_MAX_BYTES)) && excerpts->window.data[excerpts->next] != '\n') {
        excerpts->next += character_size(excerpts->window.data + excerpts->next, length);
        position->column++;
    }
    return position->line == goal.line && position->column == goal.column;
}

/* A piece of a line as the terminal will show it. Character i starts at these offsets and columns. */
struct glyphs {
    struct buffer text;
    size_t offsets[2 * REACH + 1];
    unsigned columns[2 * REACH + 1];
    size_t count;
    bool goes_on; /* the line has more */
};

/* Returns the columns that the character takes. */
static unsigned add_glyph(struct buffer *out, const char *character, size_t size)
{
    const size_t start = out->length;
    uint32_t code_point;

    if (*character == '\t')
        buffer_printf(out, "%*s", TAB_COLUMNS, "");
    else
        escape_for_terminal(out, character, size);
    if (utf8_decode(out->data + start, out->length - start, &code_point) == 1)
        return (unsigned)(out->length - start);

    const int width = wcwidth((wchar_t)code_point);

    return width < 0 ? 1 : (unsigned)width;
}

static void read_glyphs(struct excerpts *excerpts, struct glyphs *glyphs)
{
    const size_t length = fill(excerpts, COUNT_OF(glyphs->offsets) * UTF8_MAX_BYTES);
    const char *text = buffer_text(&excerpts->window) + excerpts->next;
    const char *line_end = memchr(text, '\n', length);
    const char *end = line_end ? line_end : text + length;

    if (end > text && end[-1] == '\r')
        end--;
    if (!excerpts->utf8)
        excerpts->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);

    locale_t outer = uselocale(excerpts->utf8);

    for (size_t i = 0; text < end && i + 1 < COUNT_OF(glyphs->offsets); glyphs->count = ++i) {
        const size_t size = character_size(text, (size_t)(end - text));

        glyphs->columns[i + 1] = glyphs->columns[i] + add_glyph(&glyphs->text, text, size);
        glyphs->offsets[i + 1] = glyphs->text.length;
        text += size;
    }
    uselocale(outer);
    glyphs->goes_on = text < end;
}

/* Leaves out the indentation, and what does not fit. Returns the place of the character `mark`. */
static struct caret add_fitting(struct buffer *out, const struct glyphs *glyphs, size_t mark,
                                bool starts_line, unsigned room)
{
    const unsigned *columns = glyphs->columns;
    const char *text = buffer_text(&glyphs->text);
    size_t first = 0;
    size_t end = glyphs->count;

    while (first < mark && text[glyphs->offsets[first]] == ' ')
        first++;

    const size_t indented = first;

    if (!starts_line || columns[end] - columns[first] > room)
        room -= 2 * ELLIPSIS_COLUMNS;
    while (columns[end] - columns[first] > room && columns[mark] - columns[first] > room / 2)
        first++;
    while (columns[end] - columns[first] > room)
        end--;

    const bool cut_in_front = !starts_line || first > indented;

    buffer_add_text(out, cut_in_front ? "..." : "");

    const struct caret caret = {columns[mark] - columns[first] + (cut_in_front ? ELLIPSIS_COLUMNS : 0),
                                out->length + glyphs->offsets[mark] - glyphs->offsets[first]};

    buffer_add(out, text + glyphs->offsets[first], glyphs->offsets[end] - glyphs->offsets[first]);
    buffer_add_text(out, end < glyphs->count || glyphs->goes_on ? "..." : "");
    return caret;
}

static bool is_before(struct position one, struct position other)
{
    return one.line != other.line ? one.line < other.line : one.column < other.column;
}

bool excerpt_add(struct excerpts *excerpts, const struct finding *finding, unsigned columns,
                 struct buffer *out, struct caret *caret)
{
    const struct position place = {finding->position.line,
                                   finding->position.column ? finding->position.column : 1};
    const struct position start = {place.line, place.column > REACH ? place.column - REACH : 1};
    const bool same_part = finding->part ? text_equals(finding->part, excerpts->part) : !excerpts->part;
    struct glyphs glyphs = {0};

    if (!excerpts->last.line || !same_part || is_before(place, excerpts->last))
        start_reading(excerpts, finding->part);
    excerpts->last = place;
    if (!excerpts->text || !move_to(excerpts, start))
        return false;
    read_glyphs(excerpts, &glyphs);

    const size_t mark = place.column - start.column;
    const bool found = glyphs.count && mark <= glyphs.count;
    const unsigned room = columns < FEWEST_COLUMNS ? FEWEST_COLUMNS : columns > REACH ? REACH : columns;

    if (found)
        *caret = add_fitting(out, &glyphs, mark, start.column == 1, room - 1);
    buffer_free(&glyphs.text);
    return found;
}

void excerpts_free(struct excerpts *excerpts)
{
    input_close(excerpts->text);
    input_close(excerpts->raw);
    package_close(excerpts->package);
    buffer_free(&excerpts->window);
    if (excerpts->utf8)
        freelocale(excerpts->utf8);
}
