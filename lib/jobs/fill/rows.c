#include "jobs/fill/rows.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/edit.h"
#include "doc/json/plain.h"
#include "jobs/fill/json_row.h"

#include <stdlib.h>

struct binding {
    size_t column;
    const char *label;
    struct target target;
};

static const char *left_of(struct arena *arena, const char *pair, const char *sign)
{
    return arena_copy(arena, pair, (size_t)(sign - pair));
}

static bool is_same_target(const struct target *one, const struct target *other)
{
    return one->slot == other->slot && text_equals_ignoring_case(one->steps, other->steps);
}

/* Called once all columns have told the classes of new elements. */
static void complete_target(struct plan *plan, struct target *target)
{
    const struct slot *slot = target->slot;
    const enum model_class class = slot->class || !slot->element ? slot->class : slot->element->class;

    if (!*target->steps && class == CLASS_MULTI_LANGUAGE_PROPERTY)
        target->steps = language_steps(&plan->arena, plan->options->language);
}

static bool add_constants(struct rows *rows, struct error *error)
{
    struct plan *plan = rows->plan;
    const struct string_list *pairs = &plan->options->constants;

    for (size_t i = 0; i < pairs->count; i++) {
        const char *sign = strchr(pairs->items[i], '=');
        struct entry entry = {.is_constant = true};

        if (!sign)
            return error_set(error, STATUS_UNUSABLE, "--set takes PATH=VALUE, not %s",
                             quote(pairs->items[i]).text);

        const char *path = left_of(&plan->arena, pairs->items[i], sign);
        struct cell *cell = arena_allocate(&plan->arena, sizeof *cell);

        if (!header_resolve(plan, path, &entry.target, error)) {
            error->status = STATUS_UNUSABLE;
            return error_add_context(error, "--set");
        }
        *cell = (struct cell){sign + 1, strlen(sign + 1), CELL_TEXT};
        entry.cell = cell;
        entry.column = arena_printf(&plan->arena, "--set %s", path);
        row_add(&rows->constants, &plan->arena, entry);
    }
    return true;
}

static bool is_constant(const struct rows *rows, const struct target *target)
{
    for (const struct entry *entry = rows->constants.entries; entry; entry = entry->next)
        if (is_same_target(&entry->target, target))
            return true;
    return false;
}

/* The path, where the mapping is for this column. A header may have a "=", and a path has none. */
static const char *mapped_path(struct arena *arena, const char *mapping, const char *name)
{
    const char *sign = strrchr(mapping, '=');

    return sign && header_names_agree(left_of(arena, mapping, sign), name) ? sign + 1 : NULL;
}

static bool is_skipped(const struct fill_options *options, const char *name)
{
    for (size_t i = 0; i < options->skipped.count; i++)
        if (header_names_agree(options->skipped.items[i], name))
            return true;
    return false;
}

static bool knows(void *context, const char *name)
{
    struct plan *plan = context;
    const struct string_list *mappings = &plan->options->mappings;
    const struct arena_mark mark = arena_mark(&plan->arena);
    bool is_mapped = false;

    for (size_t i = 0; i < mappings->count; i++)
        is_mapped = is_mapped || mapped_path(&plan->arena, mappings->items[i], name);
    arena_rewind(&plan->arena, mark);
    return is_mapped || is_skipped(plan->options, name) || header_is_known(plan, name);
}

size_t rows_column(const struct rows *rows, const char *name)
{
    const struct table_row *header = rows->table ? table_header(rows->table) : NULL;
    size_t found = SIZE_MAX;

    for (size_t i = 0; header && i < header->count; i++) {
        if (text_equals(header->cells[i].text, name))
            return i;
        if (found == SIZE_MAX && header->cells[i].length && header_names_agree(header->cells[i].text, name))
            found = i;
    }
    return found;
}

const char *rows_column_label(const struct rows *rows, size_t column)
{
    return arena_printf(&rows->plan->arena, "column %s (%s)", column_letters(column).text,
                        table_header(rows->table)->cells[column].text);
}

static bool bind(struct rows *rows, size_t column, const char *path, struct error *error)
{
    struct binding binding = {.column = column, .label = rows_column_label(rows, column)};

    if (!header_resolve(rows->plan, path, &binding.target, error))
        return false;
    rows->bindings =
        grow_array(rows->bindings, &rows->binding_capacity, rows->binding_count + 1, sizeof *rows->bindings);
    rows->bindings[rows->binding_count++] = binding;
    return true;
}

static void fault_in_header(struct rows *rows, size_t column, const char *message, const char *advice)
{
    rows->plan->options->note("%s: row %u, column %s: %s%s", rows->name,
                              (unsigned)table_header(rows->table)->number, column_letters(column).text,
                              message, advice);
    rows->header_faults++;
}

/* Whether the text of --asset-id or -o, which may be NULL, has the column in braces. */
static bool has_field(const struct rows *rows, const char *text, size_t column)
{
    for (const char *end; text && (text = strchr(text, '{')) && (end = strchr(text, '}'));
         text = text[1] == '{' ? text + 2 : end)
        if (text[1] != '{' && rows_column(rows, left_of(&rows->plan->arena, text + 1, end)) == column)
            return true;
    return false;
}

static bool bind_column(struct rows *rows, size_t column, struct error *error)
{
    const struct fill_options *options = rows->plan->options;
    const char *name = table_header(rows->table)->cells[column].text;
    bool is_mapped = false;

    for (size_t i = 0; *name && i < options->mappings.count; i++) {
        const char *path = mapped_path(&rows->plan->arena, options->mappings.items[i], name);

        if (path && !bind(rows, column, path, error)) {
            error->status = STATUS_UNUSABLE;
            return error_add_context(error, "--map");
        }
        is_mapped = is_mapped || path;
    }
    rows->is_nameless[column] = !*name;
    /* The first column of aas-get --csv is "file". */
    if (is_mapped || !*name || is_skipped(options, name) || (!column && text_equals(name, "file")) ||
        bind(rows, column, name, error))
        return true;
    /* A column may serve only ids and names, unless it is meant for an element too. */
    if (header_is_known(rows->plan, name) ||
        (!has_field(rows, options->asset_id, column) && !has_field(rows, options->output, column)))
        fault_in_header(rows, column, error->message,
                        text_ends_with(error->message, "?") ? "" : ", or use --map or --skip");
    return true;
}

static void refuse_repeated_columns(struct rows *rows)
{
    struct plan *plan = rows->plan;
    struct map seen = {0};

    for (struct binding *binding = rows->bindings; binding < rows->bindings + rows->binding_count;
         binding++) {
        struct slot *slot = binding->target.slot;

        complete_target(plan, &binding->target);

        const char *key = arena_printf(&plan->arena, "%u%s", (unsigned)slot->number, binding->target.steps);
        const struct binding *earlier = map_add(&seen, key, strlen(key), binding);

        if (!slot->column)
            slot->column = binding->label;
        if (earlier)
            fault_in_header(rows, binding->column,
                            arena_printf(&plan->arena, "%s%s is filled by %s already",
                                         slot_path(&plan->arena, slot), binding->target.steps,
                                         earlier->label),
                            "; remove one");
    }
    map_free(&seen);
}

static bool open_table(struct rows *rows, struct input *input, struct error *error)
{
    const struct fill_options *options = rows->plan->options;
    struct table_options reading = options->table;

    reading.knows = knows;
    reading.context = rows->plan;
    rows->table = table_open(input, &reading, error);
    if (!rows->table)
        return false;
    rows->count = table_row_count(rows->table);
    rows->style = *table_style(rows->table);
    for (size_t i = 0; i < options->mappings.count; i++) {
        const char *mapping = options->mappings.items[i];
        const char *sign = strrchr(mapping, '=');

        if (!sign || rows_column(rows, left_of(&rows->plan->arena, mapping, sign)) == SIZE_MAX)
            return error_set(error, STATUS_UNUSABLE, "--map takes COLUMN=PATH, and %s names no column of %s",
                             quote(mapping).text, rows->name);
    }

    const size_t count = table_header(rows->table)->count;

    rows->is_nameless = xcalloc(count + 1, sizeof *rows->is_nameless);
    for (size_t column = 0; column < count; column++)
        if (!bind_column(rows, column, error))
            return false;
    refuse_repeated_columns(rows);
    return true;
}

struct walk {
    struct rows *rows;
    struct arena *arena;
    row_function take;
    void *context;
};

/* What --set gives takes the place of the row's own. */
static bool hand_over(const struct walk *walk, struct row *row, size_t size, struct error *error)
{
    struct entry *own = row->entries;

    row->entries = row->last_entry = NULL;
    for (const struct entry *entry = own; entry; entry = entry->next)
        if (!is_constant(walk->rows, &entry->target))
            row_add(row, walk->arena, *entry);
    for (const struct entry *entry = walk->rows->constants.entries; entry; entry = entry->next)
        if (entry->cell->length)
            row_add(row, walk->arena, *entry);
    return walk->take(walk->context, row, size, error);
}

static size_t size_of_json(const struct node *json)
{
    size_t size = sizeof *json + json->length;

    node_foreach (child, json)
        size += size_of_json(child);
    return size;
}

static bool take_json(void *context, const struct node *value, struct error *error)
{
    const struct walk *walk = context;
    struct row row = {.number = value->position.line};

    json_row_read(walk->rows->plan, walk->arena, node_copy(walk->arena, value), &row);
    return hand_over(walk, &row, size_of_json(value), error);
}

static bool take_cells(const struct walk *walk, const struct table_row *cells, struct error *error)
{
    const struct rows *rows = walk->rows;
    struct row row = {.number = cells->number, .cells = cells->cells, .is_broken = cells->fault != NULL};
    size_t size = 0;

    if (cells->fault)
        row_complain(&row, walk->arena, NULL, cells->fault);
    for (size_t i = 0; i < cells->count; i++) {
        size += sizeof(struct cell) + cells->cells[i].length;
        if (rows->is_nameless[i] && !text_is_blank(cells->cells[i].text, cells->cells[i].length))
            row_complain(&row, walk->arena, arena_printf(walk->arena, "column %s", column_letters(i).text),
                         "this column has no header; give it one, or empty the cell");
    }
    for (size_t i = 0; i < rows->binding_count; i++) {
        const struct binding *binding = &rows->bindings[i];
        const struct cell *cell = &cells->cells[binding->column];

        if (!text_is_blank(cell->text, cell->length))
            row_add(&row, walk->arena,
                    (struct entry){.target = binding->target, .column = binding->label, .cell = cell});
    }
    return hand_over(walk, &row, size, error);
}

bool rows_walk(struct rows *rows, struct arena *arena, row_function take, void *context, struct error *error)
{
    struct walk walk = {rows, arena, take, context};
    struct table_row cells;
    int result;

    if (!rows->table) {
        struct input *input = spool_input(&rows->json, rows->name);
        const bool done = read_json_values(input, take_json, &walk, error);

        input_close(input);
        return done;
    }
    table_rewind(rows->table);
    while ((result = table_next(rows->table, arena, &cells, error)) > 0)
        if (!take_cells(&walk, &cells, error))
            return false;
    return result == 0;
}

struct census {
    struct arena arena;
    size_t count;
};

static bool count_row(void *context, const struct row *row, size_t size, struct error *error)
{
    struct census *census = context;

    (void)row;
    (void)size;
    (void)error;
    census->count++;
    arena_reset(&census->arena);
    return true;
}

static bool open_json(struct rows *rows, struct input *input, struct error *error)
{
    struct census census = {0};
    const bool done =
        spool_fill(&rows->json, input, error) && rows_walk(rows, &census.arena, count_row, &census, error);

    rows->count = census.count;
    arena_free(&census.arena);
    return done;
}

/* After any byte-order mark and white space, in any encoding of Unicode. */
static bool starts_like_json(const char *bytes, size_t length)
{
    size_t next = 0;

    while (next < length &&
           (!bytes[next] || is_space(bytes[next]) || strchr("\xEF\xBB\xBF\xFE\xFF", bytes[next])))
        next++;
    return next < length && bytes[next] == '{';
}

bool rows_open(struct rows *rows, struct plan *plan, const char *path, struct error *error)
{
    enum { SNIFF_SIZE = 256 };
    size_t length = 0;

    *rows = (struct rows){.plan = plan, .style = plan->options->table.style};

    struct input *input = add_constants(rows, error) ? input_open(path, error) : NULL;
    const char *start = input ? input_peek(input, SNIFF_SIZE, &length, error) : NULL;

    if (input)
        rows->name = arena_keep(&plan->arena, input_name(input));

    const bool done = start && (starts_like_json(start, length) ? open_json(rows, input, error)
                                                                : open_table(rows, input, error));

    input_close(input);
    for (struct entry *entry = rows->constants.entries; entry; entry = entry->next)
        complete_target(plan, &entry->target);
    return done;
}

void rows_close(struct rows *rows)
{
    if (rows->table)
        table_close(rows->table);
    spool_free(&rows->json);
    free(rows->bindings);
    free(rows->is_nameless);
}
