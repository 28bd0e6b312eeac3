/* table [OPTION]... FILE: prints a table as "ROW: cell|cell", for table*.bats. A header may end in the type
   to read its column by, as in "Mass:decimal". With --cells, each line of the input is "TYPE TEXT". */
#include "doc/table/table.h"
#include "base/escape.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/options.h"

static struct table_options settings = TABLE_DEFAULT_OPTIONS;
static struct string_list known;
static bool reads_cells;

static const struct cli_option options[] = {
    TABLE_OPTIONS(settings),
    {"known", "NAME", "a name that the header may have", .list = &known},
    {"cells", NULL, "read single cells", .flag = &reads_cells},
    {0},
};

static bool knows(void *context, const char *name)
{
    return string_list_has(context, name);
}

static void print_cell(const char *before, const struct cell *cell, enum xsd_type type,
                       const struct cell_style *style)
{
    struct buffer value = {0};
    struct buffer shown = {0};
    struct error error;

    if (cell_read(cell, type, style, &value, &error))
        escape_for_terminal(&shown, buffer_text(&value), value.length);
    else
        buffer_printf(&shown, "!%s", error.message);
    printf("%s%s", before, buffer_text(&shown));
    buffer_free(&value);
    buffer_free(&shown);
}

static void print_row(const struct table *table, const struct table_row *row, bool is_typed)
{
    printf("%u:", (unsigned)row->number);
    for (size_t i = 0; i < row->count; i++) {
        const char *type = is_typed ? strchr(table_header(table)->cells[i].text, ':') : NULL;

        print_cell(i ? "|" : " ", &row->cells[i],
                   type ? xsd_type_named(type + 1, strlen(type + 1)) : XSD_STRING, table_style(table));
    }
    printf("%s%s\n", row->fault ? " !" : "", row->fault ? row->fault : "");
}

static void print_cells(void)
{
    char line[200];

    while (fgets(line, sizeof line, stdin)) {
        const size_t name_length = strcspn(line, " ");
        const char *text = line + name_length + 1;

        line[strcspn(line, "\n")] = '\0';
        print_cell("", &(struct cell){text, strlen(text), CELL_TEXT}, xsd_type_named(line, name_length),
                   &settings.style);
        putchar('\n');
    }
}

/* The second pass is the one that is printed. */
static bool print_table(struct table *table, struct error *error)
{
    struct arena arena = {0};
    struct table_row row;
    size_t count = 0;
    int got;

    for (; table_next(table, &arena, &row, error) > 0; arena_reset(&arena))
        count++;
    table_rewind(table);
    print_row(table, table_header(table), false);
    for (; (got = table_next(table, &arena, &row, error)) > 0; arena_reset(&arena))
        print_row(table, &row, true);
    arena_free(&arena);
    return got == 0 && (count == table_row_count(table) || error_set(error, STATUS_UNUSABLE, "wrong count"));
}

int main(int argc, char **argv)
{
    static const struct cli_tool tool = {"table", "[OPTION]... FILE", "", options, .examples = ""};
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    struct error error;

    if (reads_cells) {
        print_cells();
        return cli_finish(STATUS_OK);
    }
    settings.knows = knows;
    settings.context = &known;

    struct input *input = input_open(operands.count ? operands.items[0] : "-", &error);
    struct table *table = input ? table_open(input, &settings, &error) : NULL;
    const bool done = table && print_table(table, &error);

    table_close(table);
    input_close(input);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
