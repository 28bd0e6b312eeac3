#include "jobs/fill/wording.h"

#include "base/escape.h"
#include "base/utf8.h"

static bool read_field(struct piece *piece, const char *name, struct rows *rows, struct error *error)
{
    piece->column = rows_column(rows, name);
    if (piece->column != SIZE_MAX) {
        piece->label = rows_column_label(rows, piece->column);
        return true;
    }

    struct target target;

    if (!header_resolve(rows->plan, name, &target, error))
        return false;
    piece->target = target;
    piece->label = target.slot->column ? target.slot->column : name;
    return true;
}

bool wording_read(struct wording *wording, const char *option, const char *text, struct rows *rows,
                  struct error *error)
{
    struct arena *arena = &rows->plan->arena;
    const struct piece **link = &wording->first;

    *wording = (struct wording){.option = option};
    while (*text) {
        struct piece *piece = arena_allocate(arena, sizeof *piece);
        const size_t plain = strcspn(text, "{}");
        const char *end = strchr(text, '}');

        *piece = (struct piece){0};
        *link = piece;
        link = &piece->next;
        if (plain || text[1] == *text) {
            piece->text = arena_copy(arena, text, plain ? plain : 1);
            text += plain ? plain : 2;
        } else if (!end || end == text) {
            return error_set(error, STATUS_UNUSABLE, "%s has a lone brace; write {COLUMN}, or {{ and }}",
                             option);
        } else if (read_field(piece, arena_copy(arena, text + 1, (size_t)(end - text - 1)), rows, error)) {
            text = end + 1;
        } else {
            error->status = STATUS_UNUSABLE;
            return error_add_context(error, "%s", option);
        }
    }
    return true;
}

static struct cell text_cell(const struct node *scalar)
{
    return scalar && scalar->kind > NODE_ARRAY ? (struct cell){scalar->text, scalar->length, CELL_TEXT}
                                               : (struct cell){"", 0, CELL_TEXT};
}

static struct cell cell_of(const struct piece *piece, const struct row *row)
{
    const struct target *target = &piece->target;

    if (!target->slot)
        return row->cells[piece->column];
    for (const struct entry *entry = row->entries; entry; entry = entry->next)
        if (entry->target.slot == target->slot && (text_equals(entry->target.steps, target->steps) ||
                                                   (!*target->steps && *entry->target.steps == '@')))
            return entry->cell ? *entry->cell : text_cell(entry->json);
    return text_cell(*target->steps ? NULL : node_field(target->slot->original, FIELD_VALUE));
}

static bool stays_in_segment(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] == '/' || text[i] == '\\' || (unsigned char)text[i] < ' ' || text[i] == '\x7f')
            return false;
    return strspn(text, ".") < length;
}

static bool add_cell(struct buffer *out, const struct wording *wording, const struct cell *cell,
                     const struct cell_style *style, bool names_file, struct error *error)
{
    struct buffer value = {0};
    bool done = cell_read(cell, XSD_STRING, style, &value, error);
    size_t length = value.length;
    const char *text = text_trim(buffer_text(&value), &length);

    if (done && !utf8_is_valid(text, length))
        done = error_set(error, STATUS_INVALID, "%s is not UTF-8", quote(text).text);
    if (done && !length)
        done = error_set(error, STATUS_INVALID, "it is empty, but %s needs it; fill it in", wording->option);
    if (done && names_file && !stays_in_segment(text, length))
        done = error_set(error, STATUS_INVALID,
                         "%s cannot stand in the name of a file, which takes no slash, no control character "
                         "and not just dots; give %s another column",
                         quote(text).text, wording->option);
    buffer_add(out, text, length);
    buffer_free(&value);
    return done;
}

const char *wording_for_row(const struct wording *wording, const struct rows *rows, struct row *row,
                            bool names_file, struct arena *arena)
{
    struct buffer text = {0};
    struct error error;
    bool is_whole = true;

    for (const struct piece *piece = wording->first; piece; piece = piece->next) {
        if (piece->text) {
            buffer_add_text(&text, piece->text);
            continue;
        }

        const struct cell cell = cell_of(piece, row);

        if (!add_cell(&text, wording, &cell, &rows->style, names_file, &error)) {
            row_complain(row, arena, piece->label, error.message);
            is_whole = false;
        }
    }

    const char *kept = is_whole ? arena_keep(arena, buffer_text(&text)) : NULL;

    buffer_free(&text);
    return kept;
}

const char *wording_place(const struct wording *wording)
{
    for (const struct piece *piece = wording->first; piece; piece = piece->next)
        if (!piece->text)
            return piece->label;
    return wording->option;
}
