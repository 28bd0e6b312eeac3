#include "jobs/server/pages.h"

#include "base/escape.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>

/* A filter may leave a page empty in the midst of a list. But some servers give a cursor for ever, and so
   only a row of such pages is the end. */
enum { MOST_BARREN_PAGES = 10 };

struct listing {
    struct haul *haul;
    enum kind kind;
    const char *asset_id; /* if set, only its shells are taken */
    bool omits_filter;    /* the server has refused it */
    bool is_denied;
    struct entries taken; /* only `items`: they join the haul later, so that timing does not order them */
    struct hash_map ids;
    struct hash_map cursors;
    struct buffer cursor;
    uint64_t pages;
    unsigned barren_pages; /* in a row, without a new id */
    size_t page_size;
};

static bool is_first_sight(struct hash_map *seen, const char *text)
{
    uint32_t *mark = hash_map_at(seen, hash_bytes(0, text, strlen(text)));
    const bool is_first = !*mark;

    *mark = 1;
    return is_first;
}

static bool take_entry(void *context, const struct node *item, struct error *error)
{
    struct listing *listing = context;
    struct haul *haul = listing->haul;
    struct entries *taken = &listing->taken;
    const char *id = node_text(node_member(item, "id"));

    listing->page_size++;
    if (!is_first_sight(&listing->ids, id))
        return true;
    listing->barren_pages = 0;
    if (listing->asset_id &&
        !node_says(node_member(node_member(item, "assetInformation"), "globalAssetId"), listing->asset_id))
        return true;

    struct entry *entry = arena_allocate(&haul->arena, sizeof *entry);

    *entry = (struct entry){.address = {listing->kind, arena_keep(&haul->arena, id)}};
    taken->items = grow_array(taken->items, &taken->capacity, taken->count + 1, sizeof(struct entry *));
    taken->items[taken->count++] = entry;
    return stash_tree(&haul->repository.stash, item, &entry->json, error);
}

static bool ask(void *listings, struct call *call, struct error *error)
{
    struct listing *listing = (struct listing *)listings + call->index;

    (void)error;
    ask_for_page(&listing->haul->repository, call, listing->kind,
                 listing->pages ? listing->cursor.data : NULL,
                 listing->omits_filter ? NULL : listing->asset_id);
    return true;
}

static bool read_page(struct listing *listing, struct call *call, bool *goes_on, struct error *error)
{
    const uint64_t limit = listing->haul->options->page_limit;

    listing->page_size = 0;
    listing->barren_pages++;
    if (!repository_require_reply(&listing->haul->repository, call, error) ||
        !reply_page(extent_of(&call->reply), take_entry, listing, &listing->cursor, error))
        return false;
    if (!listing->cursor.length)
        return true;

    const bool is_new_cursor = is_first_sight(&listing->cursors, listing->cursor.data);

    /* Where pages overlap, the last may have one entry, which is known. */
    if (listing->barren_pages >= (is_new_cursor ? MOST_BARREN_PAGES : 1))
        return listing->page_size <= 1 ||
               error_set(error, STATUS_UNUSABLE, "its pages go round in a circle, so the end cannot be told");
    *goes_on = true;
    return ++listing->pages < limit ||
           error_set(error, STATUS_UNUSABLE,
                     "there are more than %" PRIu64 " pages; if that is right, raise --max-pages", limit);
}

static bool finish(void *listings, struct call *call, struct error *error)
{
    struct listing *listing = (struct listing *)listings + call->index;
    struct repository *repository = &listing->haul->repository;
    const bool is_unknown = !listing->pages && call_is_unknown(call);
    bool goes_on = false;

    if (ask_again_plainly(repository, call))
        return true;
    if (listing->asset_id && !listing->omits_filter && !listing->pages &&
        (is_unknown || call->status == HTTP_BAD_REQUEST)) {
        listing->omits_filter = true;
        return ask(listings, call, error);
    }
    if (listing->kind == KIND_CONCEPT &&
        (is_unknown || (!listing->pages && call->status == HTTP_NOT_FOUND))) {
        repository_warn(repository, call, "list", "concept descriptions (see --concept-server)");
        return true;
    }
    if (call->status == HTTP_FORBIDDEN) {
        repository_complain(repository, call, "list the", kinds[listing->kind].plural);
        listing->is_denied = true;
        return true;
    }
    if (call->status == HTTP_NOT_FOUND && !listing->pages)
        return error_set(error, STATUS_UNUSABLE,
                         "cannot list the %s: %s; see that the URL is the base below which %s stands",
                         kinds[listing->kind].plural, reply_answer(call, &repository->credentials).text,
                         kinds[listing->kind].path);
    if (!read_page(listing, call, &goes_on, error))
        return repository_blame(repository, error, "list the", kinds[listing->kind].plural);
    return !goes_on || ask(listings, call, error);
}

/* Frees the listings. */
static bool run(struct haul *haul, struct listing *listings, size_t count, struct error *error)
{
    bool going =
        http_run(&haul->repository.http, &(struct batch){"lists", count, listings, ask, finish}, error);

    for (struct listing *listing = listings; listing < listings + count; listing++) {
        for (size_t i = 0; i < listing->taken.count; i++)
            haul_want(haul, listing->kind, listing->taken.items[i]->address.id)->json =
                listing->taken.items[i]->json;
        if (going && listing->asset_id && !listing->is_denied && !listing->taken.count) {
            repository_note(&haul->repository, "the server has no shell whose globalAssetId is %s",
                            quote(listing->asset_id).text);
            haul->repository.status = status_worst(haul->repository.status, STATUS_INVALID);
        }
        free(listing->taken.items);
        hash_map_free(&listing->ids);
        hash_map_free(&listing->cursors);
        buffer_free(&listing->cursor);
    }
    free(listings);
    return going;
}

bool pages_take_all(struct haul *haul, struct error *error)
{
    struct listing *listings = xcalloc(KIND_COUNT, sizeof *listings);

    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        listings[kind] = (struct listing){.haul = haul, .kind = kind};
    return run(haul, listings, KIND_COUNT, error);
}

bool pages_take_assets(struct haul *haul, struct error *error)
{
    const struct string_list *assets = &haul->options->assets;

    if (!assets->count)
        return true;

    struct listing *listings = xcalloc(assets->count, sizeof *listings);

    for (size_t i = 0; i < assets->count; i++)
        listings[i] = (struct listing){.haul = haul, .kind = KIND_SHELL, .asset_id = assets->items[i]};
    return run(haul, listings, assets->count, error);
}
