#include "plant/aml/wildcards.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

struct wildcards wildcards_new(const char *option, const struct string_list *list)
{
    return (struct wildcards){.option = option, .list = list, .used = xcalloc(list->count + 1, sizeof(bool))};
}

void wildcards_free(struct wildcards *patterns)
{
    free(patterns->used);
    scoped_free(&patterns->verdicts);
    buffer_free(&patterns->scratch);
}

static bool matches_end(const char *pattern, const char *path)
{
    while (!text_fits_stars(pattern, path, false)) {
        path = *pattern == '*' ? NULL : strpbrk(path, "/.@");
        if (!path)
            return false;
        path++;
    }
    return true;
}

static bool match_any(struct wildcards *patterns, const char *path, const char *name)
{
    bool any = false;

    for (size_t i = 0; i < patterns->list->count; i++) {
        const char *pattern = patterns->list->items[i];

        if (strpbrk(pattern, "/.[") ? matches_end(pattern, path) : text_fits_stars(pattern, name, false))
            any = patterns->used[i] = true;
    }
    return any;
}

bool wildcards_match_object(struct wildcards *patterns, const struct caex *object)
{
    if (!wildcards_given(patterns))
        return false;
    buffer_clear(&patterns->scratch);
    caex_add_path(&patterns->scratch, object, NULL);
    return match_any(patterns, buffer_text(&patterns->scratch), object->name);
}

static bool has_role(struct wildcards *patterns, const struct caex *object, unsigned depth);

static bool base_has_role(struct wildcards *patterns, const struct caex *object, unsigned depth)
{
    const bool names_role = object->kind != CAEX_ELEMENT && object->kind != CAEX_UNIT_CLASS;
    const struct caex *class = depth < CAEX_ANCESTRY_LIMIT ? caex_base_class(object) : NULL;

    if (!class)
        return names_role && object->base && strnlen(object->base, CAEX_PATH_LIMIT) < CAEX_PATH_LIMIT &&
               match_any(patterns, object->base, caex_last_segment(object->base));

    bool *verdict = scoped_get(&patterns->verdicts, class, 0, "");

    if (!verdict) {
        /* It is entered first, which ends a circle of classes. */
        verdict = arena_allocate(&patterns->verdicts.keys, sizeof *verdict);
        *verdict = false;
        scoped_add(&patterns->verdicts, class, 0, "", verdict);
        *verdict = has_role(patterns, class, depth + 1);
        if (names_role && wildcards_match_object(patterns, class))
            *verdict = true;
    }
    return *verdict;
}

/* All are asked, so that each pattern that matches counts as used. */
static bool has_role(struct wildcards *patterns, const struct caex *object, unsigned depth)
{
    bool any = base_has_role(patterns, object, depth);

    caex_foreach (child, object)
        if ((child->kind == CAEX_REQUIRED_ROLE || child->kind == CAEX_SUPPORTED_ROLE) &&
            base_has_role(patterns, child, depth))
            any = true;
    return any;
}

bool wildcards_match_role(struct wildcards *patterns, const struct caex *element)
{
    return has_role(patterns, element, 0);
}

bool wildcards_all_used(const struct wildcards *patterns, const struct caex_file *file, struct error *error)
{
    for (size_t i = 0; i < patterns->list->count; i++)
        if (!patterns->used[i])
            return error_set(error, STATUS_INVALID,
                             "%s: %s %s matches nothing; check its spelling and case, and the other options",
                             file->name, patterns->option, quote(patterns->list->items[i]).text);
    return true;
}
