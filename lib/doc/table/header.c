#include "doc/table/header.h"

#include "base/text.h"

struct candidate {
    struct header header;
    uint32_t width;
};

void header_trim(struct cell *cell, struct arena *arena)
{
    const char *start = text_trim(cell->text, &cell->length);

    cell->text = arena_copy(arena, start, cell->length);
}

static void count_names(struct cell *cells, size_t count, const struct table_options *options,
                        struct arena *arena, struct header *header)
{
    for (size_t i = 0; i < count; i++) {
        if (!cells[i].length)
            continue;
        header_trim(&cells[i], arena);
        header->filled++;
        header->known +=
            cells[i].kind != CELL_FAULT && options->knows && options->knows(options->context, cells[i].text);
    }
}

static size_t choose(const struct candidate *candidates, size_t count)
{
    size_t best = 0;
    size_t fullest = 0;

    for (size_t i = 0; i < count; i++) {
        if (candidates[i].header.known > candidates[best].header.known)
            best = i;
        if (candidates[i].header.filled > fullest)
            fullest = candidates[i].header.filled;
    }
    if (!candidates[best].header.known)
        while (best + 1 < count && candidates[best].header.filled * 4 < fullest * 3)
            best++;
    return best;
}

bool header_find(struct rows *rows, const struct table_options *options, struct header *header,
                 struct error *error)
{
    struct candidate candidates[TABLE_HEADER_SEARCH] = {0};
    struct arena arena = {0};
    uint64_t offset = 0;
    size_t count = 0;
    bool going = true;

    for (size_t i = 0; going && i < rows->count && count < TABLE_HEADER_SEARCH; i++) {
        struct header found = {.offset = offset, .index = i};
        struct stored_row row;
        struct cell *cells = rows_read(rows, &offset, 0, &arena, &row, error);

        going = cells != NULL;
        if (going && !count && options->header_row && row.number > options->header_row)
            break;
        if (going && row.number >= options->header_row) {
            count_names(cells, row.extent, options, &arena, &found);
            candidates[count++] = (struct candidate){found, row.width};
        }
        arena_reset(&arena);
    }
    arena_free(&arena);

    const size_t best = options->header_row ? 0 : choose(candidates, count);

    *header = candidates[best].header;
    for (size_t i = best + 1; i < count; i++)
        header->alike += candidates[i].width == candidates[best].width;
    return going;
}
