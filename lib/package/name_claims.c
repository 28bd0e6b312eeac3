#include "package/name_claims.h"

#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"
#include "package/storage.h"

#include <stdlib.h>

/* What a key of the map stands for. No part's name may be the folder of another. */
struct claim {
    bool is_folder;
    unsigned variants; /* how many other names were derived from this one */
};

static char *key_of(const char *name, size_t length)
{
    char *start = xstrndup(name, length);
    char *path = percent_decode(start);
    char *key = part_key(path);

    free(path);
    free(start);
    return key;
}

static struct claim *find_claim(const struct name_claims *names, const char *name, size_t length)
{
    char *key = key_of(name, length);
    struct claim *claim = map_get(&names->by_key, key, strlen(key));

    free(key);
    return claim;
}

void name_claims_record(struct name_claims *names, const char *name)
{
    char *temporary = key_of(name, strlen(name));
    const char *key = arena_keep(&names->strings, temporary);

    free(temporary);
    for (const char *end = key;; end++) {
        struct claim *claim = arena_allocate(&names->strings, sizeof *claim);

        end += strcspn(end, "/");
        *claim = (struct claim){.is_folder = *end == '/'};
        map_add(&names->by_key, key, (size_t)(end - key), claim);
        if (!*end)
            return;
    }
}

/* Whether the last segment of `name` can be a folder, or else a part. */
static bool is_available(const struct name_claims *names, const struct buffer *name, bool as_folder)
{
    const struct claim *claim = find_claim(names, name->data, name->length);

    return !claim || (claim->is_folder && as_folder);
}

/* Appends "/manual.pdf", or where that is taken "/manual-2.pdf". */
static void append_free_segment(struct name_claims *names, struct buffer *name, const char *segment,
                                size_t length)
{
    const bool is_folder = segment[length] == '/';
    const size_t start = name->length;
    char *wanted = xstrndup(segment, length);

    /* These two are for relationships, and for our temporary files in an extracted package. */
    if (text_equals_ignoring_case(wanted, "_rels") || text_starts_with(wanted, TEMPORARY_PREFIX))
        *wanted = '-';
    buffer_printf(name, "/%s", wanted);

    const char *dot = is_folder ? NULL : strrchr(wanted, '.');
    const int stem = (int)(dot ? (size_t)(dot - wanted) : length);
    struct claim *first = find_claim(names, name->data, name->length);

    while (!is_available(names, name, is_folder)) {
        buffer_set_length(name, start);
        buffer_printf(name, "/%.*s-%u%s", stem, wanted, ++first->variants + 1, wanted + stem);
    }
    free(wanted);
}

const char *claim_portable_name(struct name_claims *names, const char *wanted)
{
    char *portable = part_name_portable(wanted);
    const char *claimed = claim_legal_name(names, portable);

    free(portable);
    return claimed;
}

const char *claim_legal_name(struct name_claims *names, const char *legal)
{
    struct buffer name = {0};

    for (const char *next = legal; *next++ == '/'; next += strcspn(next, "/"))
        append_free_segment(names, &name, next, strcspn(next, "/"));

    const char *claimed = arena_copy(&names->strings, buffer_text(&name), name.length);

    name_claims_record(names, claimed);
    buffer_free(&name);
    return claimed;
}

void name_claims_free(struct name_claims *names)
{
    map_free(&names->by_key);
    arena_free(&names->strings);
}
