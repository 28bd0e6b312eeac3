#include "doc/table/xlsx.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/table/workbook.h"

#include <inttypes.h>

enum { DATA_DEPTH = 1, ROW_DEPTH, CELL_DEPTH, VALUE_DEPTH };

struct sheet {
    struct workbook *workbook;
    struct rows *rows;
    struct error *error;
    bool has_failed;
    bool is_in_data;
    uint32_t number;      /* of the row */
    uint32_t next_column; /* past the cell at hand */

    /* Of the cell at hand. */
    struct arena scratch;
    const char *type;
    uint32_t style;
    bool has_formula;
    bool has_value;
    struct rich_text value;
    struct buffer text;
};

static bool start_row(struct sheet *sheet, const struct markup_element *element)
{
    const char *given = markup_attribute(element, "r", &sheet->scratch);
    const uint32_t number = given ? workbook_index(given) : sheet->number + 1;

    if (number <= sheet->number || number > TABLE_ROW_LIMIT)
        return error_set(sheet->error, STATUS_INVALID,
                         "the next row is out of order, or beyond the limit of %d; save the workbook again",
                         TABLE_ROW_LIMIT);
    sheet->number = number;
    sheet->next_column = 0;
    return true;
}

static bool start_cell(struct sheet *sheet, const struct markup_element *element)
{
    const char *place = markup_attribute(element, "r", &sheet->scratch);
    uint32_t column = place ? 0 : sheet->next_column + 1;

    for (; place && is_letter(*place) && column <= TABLE_COLUMN_LIMIT; place++)
        column = column * 26 + (uint32_t)(to_lower(*place) - 'a' + 1);
    if (column <= sheet->next_column || column > TABLE_COLUMN_LIMIT)
        return error_set(sheet->error, STATUS_INVALID,
                         "a cell is out of order, or beyond the limit of %d columns; save the workbook again",
                         TABLE_COLUMN_LIMIT);

    const char *style = markup_attribute(element, "s", &sheet->scratch);

    sheet->next_column = column;
    sheet->type = markup_attribute(element, "t", &sheet->scratch);
    sheet->style = style ? workbook_index(style) : 0;
    sheet->has_formula = sheet->has_value = false;
    buffer_clear(&sheet->value.text);
    return true;
}

static bool is_element(const struct markup_element *element, unsigned depth, const char *name)
{
    return element->depth == depth && text_equals(element->name, name);
}

static void on_start(void *context, const struct markup_element *element)
{
    struct sheet *sheet = context;

    if (element->depth == DATA_DEPTH)
        sheet->is_in_data = text_equals(element->name, "sheetData");
    if (sheet->has_failed || !sheet->is_in_data)
        return;
    if (element->depth <= CELL_DEPTH) {
        sheet->type = NULL;
        arena_reset(&sheet->scratch);
    }
    if (is_element(element, ROW_DEPTH, "row"))
        sheet->has_failed = !start_row(sheet, element);
    else if (is_element(element, CELL_DEPTH, "c"))
        sheet->has_failed = !start_cell(sheet, element);
    else if (is_element(element, VALUE_DEPTH, "is") && text_equals(sheet->type, "inlineStr"))
        buffer_clear(&sheet->value.text); /* a `v` before it is only a copy */
    else
        rich_text_start(&sheet->value, element);
}

static bool add_shared_string(struct sheet *sheet, const char *value)
{
    struct workbook *workbook = sheet->workbook;
    const uint32_t index = workbook_index(value);

    if (index >= workbook->string_count)
        return error_set(sheet->error, STATUS_INVALID,
                         "the workbook lacks the text of column %s; save it again",
                         column_letters(sheet->next_column - 1).text);

    const uint32_t start = index ? workbook->string_ends[index - 1] : 0;
    const size_t length = workbook->string_ends[index] - start;

    if (!spool_read_at(&workbook->strings, start, buffer_reserve(&sheet->text, length), length, sheet->error))
        return false;
    buffer_set_length(&sheet->text, length);
    return true;
}

/* Libraries that write formulas do not calculate them. They store nothing, or 0 and a request to do so. */
static bool lacks_result(const struct sheet *sheet, const char *value)
{
    if (!sheet->has_formula || text_equals(sheet->type, "inlineStr"))
        return false;
    return text_equals(sheet->type, "str")
               ? !sheet->has_value
               : !*value || (sheet->workbook->awaits_calculation && text_equals(value, "0") &&
                             (!sheet->type || text_equals(sheet->type, "n")));
}

static enum cell_kind add_value(struct sheet *sheet, const char *value)
{
    const struct workbook *workbook = sheet->workbook;
    struct stored_number number = {value, {0}, sheet->has_formula, workbook->counts_from_1904};

    if (text_equals(sheet->type, "e")) {
        buffer_printf(&sheet->text, "the cell shows the error %s; mend its formula", quote(value).text);
        return CELL_FAULT;
    }
    if (text_equals(sheet->type, "b")) {
        buffer_add_text(&sheet->text,
                        text_equals(value, "0") || text_equals(value, "false") ? "false" : "true");
        return CELL_BOOLEAN;
    }
    if (sheet->type && !text_equals(sheet->type, "n")) {
        buffer_add(&sheet->text, value, sheet->value.text.length);
        return text_equals(sheet->type, "d") ? CELL_DATE : CELL_TEXT;
    }
    if (sheet->style < workbook->format_count)
        number.format = workbook->formats[sheet->style];
    return number_add(&sheet->text, &number);
}

static bool end_cell(struct sheet *sheet)
{
    const char *value = buffer_text(&sheet->value.text);
    enum cell_kind kind = CELL_TEXT;

    buffer_clear(&sheet->text);
    if (lacks_result(sheet, value)) {
        buffer_add_text(
            &sheet->text,
            "the formula has no stored result; recalculate the workbook in a spreadsheet, and save it");
        kind = CELL_FAULT;
    } else if (!sheet->value.text.length) {
        return true;
    } else if (!text_equals(sheet->type, "s")) {
        kind = add_value(sheet, value);
    } else if (!add_shared_string(sheet, value)) {
        return false;
    }
    return rows_add_cell(sheet->rows, sheet->next_column - 1,
                         (struct cell){buffer_text(&sheet->text), sheet->text.length, kind}, sheet->error);
}

static void on_end(void *context, const struct markup_element *element, const char *text)
{
    struct sheet *sheet = context;

    if (sheet->has_failed || !sheet->is_in_data)
        return;
    if (is_element(element, VALUE_DEPTH, "v")) {
        sheet->has_value = true;
        rich_text_add(&sheet->value, text);
    } else if (is_element(element, VALUE_DEPTH, "f")) {
        sheet->has_formula = true;
    } else if (is_element(element, CELL_DEPTH, "c")) {
        sheet->has_failed = !end_cell(sheet);
    } else if (element->depth == ROW_DEPTH) {
        sheet->has_failed = !rows_end_row(sheet->rows, sheet->number, 0, sheet->error);
    } else {
        rich_text_end(&sheet->value, element, text);
    }
}

bool xlsx_read(struct input *input, const char *wanted, struct rows *rows, const char **name,
               struct arena *arena, struct error *error)
{
    struct workbook workbook;
    struct sheet sheet = {.workbook = &workbook, .rows = rows, .error = error};
    bool done = workbook_open(&workbook, input, wanted, error) &&
                workbook_read_part(workbook.sheet, &(struct markup_handler){on_start, on_end, &sheet}, error);

    if (done && sheet.has_failed)
        done = error_add_context(error, "%s, sheet %s, row %" PRIu32, input_name(input),
                                 quote(workbook.sheet_name).text, sheet.number);
    if (done)
        *name = arena_keep(arena, workbook.sheet_name);
    arena_free(&sheet.scratch);
    buffer_free(&sheet.value.text);
    buffer_free(&sheet.text);
    workbook_close(&workbook);
    return done;
}
