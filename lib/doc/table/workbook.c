#include "doc/table/workbook.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/table/options.h"
#include "package/name.h"

#include <stdlib.h>

enum {
    MOST_STRINGS = 50 * 1000 * 1000,
    MOST_STYLES = 1000 * 1000,
    MOST_FORMAT_IDS = 65536,
    NAMES_SIZE = 1000
};

uint32_t workbook_index(const char *text)
{
    const size_t digits = text ? strspn(text, "0123456789") : 0;

    return digits && digits < 10 && !text[digits] ? (uint32_t)strtoul(text, NULL, 10) : UINT32_MAX;
}

bool workbook_read_part(struct part *part, const struct markup_handler *handler, struct error *error)
{
    unsigned line;

    return markup_read(part, handler, &line, error) ||
           error_add_context(error, "%s is a damaged workbook; save it again. Its part %s",
                             part->package->name, quote(part->path).text);
}

/* The UTF-16 code unit that the text starts with, or -1. */
static int32_t escaped_unit(const char *text)
{
    int32_t unit = 0;

    if (!text_starts_with(text, "_x"))
        return -1;
    for (size_t i = 2; i < 6; i++) {
        if (hex_digit_value(text[i]) < 0)
            return -1;
        unit = unit * 16 + hex_digit_value(text[i]);
    }
    return text[6] == '_' ? unit : -1;
}

void rich_text_add(struct rich_text *rich, const char *text)
{
    enum { ESCAPE_SIZE = 7, HIGH = 0xD800, LOW = 0xDC00, HALF = 0x400 };

    /* What is too long for any row is refused where a cell uses it. */
    if (rich->text.length > TABLE_ROW_SIZE_LIMIT)
        return;
    for (const char *mark; (mark = strchr(text, '_'));) {
        int32_t code = escaped_unit(mark);
        char bytes[UTF8_MAX_BYTES];

        buffer_add(&rich->text, text, (size_t)(mark - text) + (code < 0));
        text = mark + (code < 0 ? 1 : ESCAPE_SIZE);
        if (code >= HIGH && code < LOW && escaped_unit(text) >= LOW && escaped_unit(text) < LOW + HALF) {
            code = 0x10000 + (code - HIGH) * HALF + escaped_unit(text) - LOW;
            text += ESCAPE_SIZE;
        }
        if (code >= 0)
            buffer_add(&rich->text, bytes, utf8_encode((uint32_t)code, bytes));
    }
    buffer_add_text(&rich->text, text);
}

void rich_text_start(struct rich_text *rich, const struct markup_element *element)
{
    rich->is_phonetic = rich->is_phonetic || text_equals(element->name, "rPh");
}

void rich_text_end(struct rich_text *rich, const struct markup_element *element, const char *text)
{
    if (text_equals(element->name, "rPh"))
        rich->is_phonetic = false;
    else if (!rich->is_phonetic && text_equals(element->name, "t"))
        rich_text_add(rich, text);
}

struct reading {
    struct workbook *workbook;
    struct part *book;
    struct arena scratch;
    size_t capacity; /* of the array that is being filled */

    const char *wanted;
    uint32_t sheet_count;
    int fit; /* of the sheet so far */
    const char *sheet_id;
    struct buffer names;

    struct number_format *own_formats; /* by id */
    bool *is_own;
    const char *list; /* of the styles, that is open; a name in libxml2's dictionary */

    struct rich_text string;
    struct error *error;
};

static const char *attribute(struct reading *reading, const struct markup_element *element, const char *name)
{
    return markup_attribute(element, name, &reading->scratch);
}

static bool is_true(const char *text)
{
    return text_equals(text, "1") || text_equals(text, "true");
}

/* The transitional and the strict form differ before the last segment of a type. */
static struct part *related(const struct relationships *relationships, const char *type, const char *id)
{
    for (size_t i = 0; i < relationships->count; i++) {
        const struct relationship *relationship = &relationships->items[i];

        if (text_ends_with(relationship->type, type) && (!id || text_equals(relationship->id, id)))
            return relationship->part;
    }
    return NULL;
}

static int sheet_fit(const struct reading *reading, const char *name, const char *id, const char *state)
{
    if (reading->wanted)
        return text_equals(name, reading->wanted) ? 3
               : text_equals_ignoring_case(name, reading->wanted)
                   ? 2
                   : workbook_index(reading->wanted) == reading->sheet_count;
    if (reading->fit == 2 || !related(&reading->book->relationships, "/worksheet", id))
        return 0;
    return !state || text_equals(state, "visible") ? 2 : 1;
}

static void offer_sheet(struct reading *reading, const struct markup_element *element)
{
    enum { MOST_SHEETS = 10000 };
    struct arena *kept = &reading->workbook->package->strings;
    const char *name = attribute(reading, element, "name");
    const char *id = attribute(reading, element, "id");

    if (++reading->sheet_count > MOST_SHEETS || !name || !id)
        return;

    const int fit = sheet_fit(reading, name, id, attribute(reading, element, "state"));

    if (reading->names.length < NAMES_SIZE)
        buffer_printf(&reading->names, "%s%s", reading->names.length ? ", " : "", quote(name).text);
    if (fit > reading->fit) {
        reading->fit = fit;
        reading->sheet_id = arena_keep(kept, id);
        reading->workbook->sheet_name = arena_keep(kept, name);
    }
}

static void on_book(void *context, const struct markup_element *element)
{
    struct reading *reading = context;

    arena_reset(&reading->scratch);
    if (element->depth == 1 && text_equals(element->name, "workbookPr"))
        reading->workbook->counts_from_1904 = is_true(attribute(reading, element, "date1904"));
    else if (element->depth == 1 && text_equals(element->name, "calcPr"))
        reading->workbook->awaits_calculation = is_true(attribute(reading, element, "fullCalcOnLoad"));
    else if (element->depth == 2 && text_equals(element->name, "sheet"))
        offer_sheet(reading, element);
}

static bool find_sheet(struct reading *reading, struct error *error)
{
    struct workbook *workbook = reading->workbook;
    const char *name = workbook->package->name;
    const struct part *links = reading->book->relationships.file;

    if (!workbook_read_part(reading->book, &(struct markup_handler){.start = on_book, .context = reading},
                            error))
        return false;
    if (links && links->fault)
        return error_set(error, STATUS_INVALID, "%s is a damaged workbook; save it again. Its part %s: %s",
                         name, quote(links->path).text, links->fault);
    if (!reading->fit && reading->wanted && reading->names.length)
        return error_set(error, STATUS_UNUSABLE, "%s has no sheet %s; its sheets are %s", name,
                         quote(reading->wanted).text, reading->names.data);
    if (!reading->fit)
        return error_set(error, STATUS_INVALID, "%s has no sheet with cells; give an .xlsx workbook or CSV",
                         name);
    workbook->sheet = related(&reading->book->relationships, "/worksheet", reading->sheet_id);
    return workbook->sheet || error_set(error, STATUS_INVALID, "%s: the sheet %s has no cells; name another",
                                        name, quote(workbook->sheet_name).text);
}

static void on_style(void *context, const struct markup_element *element)
{
    struct reading *reading = context;
    struct workbook *workbook = reading->workbook;

    arena_reset(&reading->scratch);
    if (element->depth == 1)
        reading->list = element->name;
    if (element->depth != 2)
        return;

    const uint32_t id = workbook_index(attribute(reading, element, "numFmtId"));
    const char *code = attribute(reading, element, "formatCode");

    if (text_equals(reading->list, "numFmts") && id < MOST_FORMAT_IDS && code) {
        reading->own_formats[id] = number_format_of(code);
        reading->is_own[id] = true;
    } else if (text_equals(reading->list, "cellXfs") && workbook->format_count < MOST_STYLES) {
        workbook->formats = grow_array(workbook->formats, &reading->capacity, workbook->format_count + 1,
                                       sizeof *workbook->formats);
        workbook->formats[workbook->format_count++] = id < MOST_FORMAT_IDS && reading->is_own[id]
                                                          ? reading->own_formats[id]
                                                          : number_format_built_in(id);
    }
}

static bool read_styles(struct reading *reading, struct error *error)
{
    struct part *part = related(&reading->book->relationships, "/styles", NULL);

    reading->own_formats = xcalloc(MOST_FORMAT_IDS, sizeof *reading->own_formats);
    reading->is_own = xcalloc(MOST_FORMAT_IDS, sizeof *reading->is_own);
    return !part ||
           workbook_read_part(part, &(struct markup_handler){.start = on_style, .context = reading}, error);
}

static void on_string_start(void *context, const struct markup_element *element)
{
    rich_text_start(&((struct reading *)context)->string, element);
}

static void on_string_end(void *context, const struct markup_element *element, const char *text)
{
    struct reading *reading = context;
    struct workbook *workbook = reading->workbook;
    struct buffer *string = &reading->string.text;

    rich_text_end(&reading->string, element, text);
    if (element->depth != 1 || !text_equals(element->name, "si") || workbook->string_count > MOST_STRINGS)
        return;
    /* Any number of cells may name one string, and the limit of a table counts only those that it keeps. */
    if (!utf8_is_valid(buffer_text(string), string->length) || strlen(buffer_text(string)) < string->length)
        buffer_add_char(&workbook->strings.tail, '\0');
    else if (!text_is_blank(buffer_text(string), string->length))
        buffer_add(&workbook->strings.tail, string->data, string->length);
    buffer_clear(string);
    workbook->string_ends = grow_array(workbook->string_ends, &reading->capacity, workbook->string_count + 1,
                                       sizeof *workbook->string_ends);
    workbook->string_ends[workbook->string_count++] = (uint32_t)spool_size(&workbook->strings);
    spool_settle(&workbook->strings, reading->error);
}

static bool read_strings(struct reading *reading, struct error *error)
{
    struct workbook *workbook = reading->workbook;
    struct part *part = related(&reading->book->relationships, "/sharedStrings", NULL);

    reading->capacity = 0;
    if (part &&
        !workbook_read_part(part, &(struct markup_handler){on_string_start, on_string_end, reading}, error))
        return false;
    if (workbook->string_count > MOST_STRINGS)
        return error_set(error, STATUS_INVALID, "%s has more than the limit of %d different texts; split it",
                         workbook->package->name, MOST_STRINGS);
    return spool_settle(&workbook->strings, error);
}

/* Some ZIP libraries on Windows write xl\workbook.xml, and its targets then start in a folder that is not
 * seen. */
static void find_lost_targets(struct part *book)
{
    char *base = part_name_resolve("/", book->name);

    for (size_t i = 0; i < book->relationships.count; i++) {
        struct relationship *link = &book->relationships.items[i];
        char *name = part_name_resolve(base, link->target);

        if (!link->part)
            link->part = package_find(book->package, NULL, name, NULL);
        free(name);
    }
    free(base);
}

static bool find_book(struct reading *reading, struct error *error)
{
    const struct package *package = reading->workbook->package;
    const char *kind = "a ZIP archive, but no workbook";

    reading->book = related(&package->relationships, "/officeDocument", NULL);
    if (reading->book && !text_ends_with(reading->book->path, ".bin") && !reading->book->encrypted) {
        find_lost_targets(reading->book);
        return true;
    }
    if (package->part_count && package->parts[package->part_count - 1].encrypted)
        return error_set(error, STATUS_INVALID, "%s is encrypted; save a copy without the password",
                         package->name);
    if (reading->book)
        kind = "a binary workbook, .xlsb";
    else if (package_find(package, NULL, "/mimetype", NULL))
        kind = "an OpenDocument file, such as .ods";
    return error_set(error, STATUS_INVALID, "%s is %s; save the table as .xlsx or as CSV", package->name,
                     kind);
}

static bool open_package(struct workbook *workbook, struct input *input, struct error *error)
{
    struct package_limits limits = PACKAGE_DEFAULT_LIMITS;

    limits.size = TABLE_SIZE_LIMIT;
    workbook->package = package_open(input, &limits, error);
    if (workbook->package)
        return true;

    /* No option raises the limits of a table. */
    char *advice = strstr(error->message, "; if you trust it, raise --max-");

    if (advice)
        *advice = '\0';
    return false;
}

bool workbook_open(struct workbook *workbook, struct input *input, const char *wanted, struct error *error)
{
    struct reading reading = {.workbook = workbook, .wanted = wanted, .error = error};

    *workbook = (struct workbook){0};

    const bool done = open_package(workbook, input, error) && find_book(&reading, error) &&
                      find_sheet(&reading, error) && read_styles(&reading, error) &&
                      read_strings(&reading, error);

    arena_free(&reading.scratch);
    buffer_free(&reading.names);
    buffer_free(&reading.string.text);
    free(reading.own_formats);
    free(reading.is_own);
    return done;
}

void workbook_close(struct workbook *workbook)
{
    package_close(workbook->package);
    spool_free(&workbook->strings);
    free(workbook->formats);
    free(workbook->string_ends);
}
