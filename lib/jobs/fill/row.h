/* Inside fill/: the values of one environment, wherever they came from, and what is wrong with them. */
#ifndef JOBS_FILL_ROW_H
#define JOBS_FILL_ROW_H

#include "jobs/fill/header.h"

struct entry {
    struct entry *next;
    struct target target;
    const char *column;      /* for messages; NULL where the path serves */
    const struct cell *cell; /* or else */
    const struct node *json;
    bool is_constant;
};

struct complaint {
    struct complaint *next;
    const char *place; /* within the row, or NULL */
    const char *text;
    bool is_general; /* other rows have it too, and it is told once */
    bool is_warning;
};

struct row {
    uint32_t number;
    const struct cell *cells; /* NULL for JSON */
    struct entry *entries;
    struct entry *last_entry;
    struct complaint *complaints;
    struct complaint *last_complaint;
    bool is_broken; /* it makes no sense to look at its values */
};

static inline void row_add(struct row *row, struct arena *arena, struct entry content)
{
    struct entry *entry = arena_allocate(arena, sizeof *entry);

    *entry = content;
    entry->next = NULL;
    *(row->last_entry ? &row->last_entry->next : &row->entries) = entry;
    row->last_entry = entry;
}

/* The text is copied. */
static inline struct complaint *row_complain(struct row *row, struct arena *arena, const char *place,
                                             const char *text)
{
    struct complaint *complaint = arena_allocate(arena, sizeof *complaint);

    *complaint = (struct complaint){.place = place, .text = arena_keep(arena, text)};
    *(row->last_complaint ? &row->last_complaint->next : &row->complaints) = complaint;
    row->last_complaint = complaint;
    return complaint;
}

static inline const char *slot_path(struct arena *arena, const struct slot *slot)
{
    struct buffer path = {0};

    slot_add_path(&path, slot);

    const char *kept = arena_keep(arena, buffer_text(&path));

    buffer_free(&path);
    return kept;
}

#endif
