#include "flow/folds.h"

#include "base/buffer.h"
#include "base/text.h"

/* A count in place of one or two lines would save nothing, so that many are kept until the end. */
enum { SHOWN = 5, KEPT = 2 };

struct fold {
    struct fold *next;
    size_t count;
    const char *label;
    const char *gist; /* of the first line that is held back */
    const char *kept[KEPT];
};

static void add_wording(struct buffer *out, const char *wording)
{
    bool is_quoted = false;

    for (const char *at = wording; *at; at++) {
        /* Users' text may have quotation marks too, but the closing one ends a word. */
        if (*at == '"')
            is_quoted = !is_quoted || !strchr(" ,;:)?", at[1]);
        else if (!is_quoted && !is_digit(*at))
            buffer_add_char(out, *at);
    }
}

static struct fold *fold_of(struct folds *folds, const char *label, const char *wording)
{
    struct buffer kind = {0};

    buffer_printf(&kind, "%s: ", label);
    add_wording(&kind, wording);

    struct fold *fold = map_get(&folds->by_kind, kind.data, kind.length);

    if (!fold) {
        fold = arena_allocate(&folds->arena, sizeof *fold);
        *fold = (struct fold){.label = arena_copy(&folds->arena, label, strlen(label))};
        map_add(&folds->by_kind, arena_copy(&folds->arena, kind.data, kind.length), kind.length, fold);
        *(folds->first ? &folds->last->next : &folds->first) = fold;
        folds->last = fold;
    }
    buffer_free(&kind);
    return fold;
}

void folds_offer(struct folds *folds, note_function note, const struct foldable *offer)
{
    struct fold *fold = fold_of(folds, offer->label, offer->wording);
    const size_t earlier = fold->count++;

    if (earlier == SHOWN)
        fold->gist = arena_copy(&folds->arena, offer->gist, strlen(offer->gist));
    if (earlier < SHOWN)
        note("%s", offer->line);
    else if (earlier < SHOWN + KEPT)
        fold->kept[earlier - SHOWN] = arena_copy(&folds->arena, offer->line, strlen(offer->line));
}

void folds_close(struct folds *folds, note_function note)
{
    for (const struct fold *fold = folds->first; fold; fold = fold->next)
        for (size_t i = SHOWN; fold->count <= SHOWN + KEPT && i < fold->count; i++)
            note("%s", fold->kept[i - SHOWN]);
    for (const struct fold *fold = folds->first; fold; fold = fold->next)
        if (fold->count > SHOWN + KEPT)
            note("%s%s%zu more%s%s%s; --all shows them", fold->label, *fold->label ? ": " : "",
                 fold->count - SHOWN, *fold->gist ? " like (" : "", fold->gist, *fold->gist ? ")" : "");
    map_free(&folds->by_kind);
    arena_free(&folds->arena);
    *folds = (struct folds){0};
}
