#include "jobs/server/download.h"

#include "base/memory.h"
#include "doc/edit.h"
#include "doc/files.h"
#include "package/name.h"

#include <stdlib.h>

/* An entry has one for each path in its tree, in their order. */
struct download {
    struct download *next;
    const struct entry *entry;
    const char *place; /* NULL where the server does not hold the file */
    const char *value;
    struct extent content; /* its spool is NULL where it was not got */
    bool is_copy;          /* of an earlier one with the same value */
    size_t namesakes;
};

struct downloads {
    struct haul *haul;
    struct download **items; /* those with a place */
    size_t count;
    size_t capacity;
};

static bool add_downloads(struct downloads *downloads, struct entry *entry, struct error *error)
{
    struct haul *haul = downloads->haul;
    const struct node *tree = haul_read(haul, entry, error);
    struct download **link = &entry->downloads;

    for (const struct node *path = tree; tree && (path = file_path_after(path, tree));
         link = &(*link)->next) {
        *link = arena_allocate(&haul->arena, sizeof **link);
        **link = (struct download){.entry = entry, .value = arena_keep(&haul->arena, path->text)};
        if (!repository_holds(&haul->repository, entry->address.kind, path->text))
            continue;
        (*link)->place = file_place(&haul->arena, path);
        downloads->items = grow_array(downloads->items, &downloads->capacity, downloads->count + 1,
                                      sizeof(struct download *));
        downloads->items[downloads->count++] = *link;
    }
    return tree != NULL;
}

static bool start(void *context, struct call *call, struct error *error)
{
    const struct downloads *downloads = context;
    const struct download *download = downloads->items[call->index];
    struct haul *haul = downloads->haul;

    (void)error;
    ask_about_file(&haul->repository, call, download->entry->address, download->place,
                   (struct request){.method = METHOD_GET,
                                    .wants_file = true,
                                    .reply_limit = haul->options->attachment_limit});
    return true;
}

static bool finish(void *context, struct call *call, struct error *error)
{
    const struct downloads *downloads = context;
    struct download *download = downloads->items[call->index];
    struct repository *repository = &downloads->haul->repository;
    const struct subject subject = subject_of(download->entry->address, download->place);

    if (call->status == HTTP_NOT_FOUND || call->status == HTTP_BAD_REQUEST || call_is_unknown(call))
        repository_warn(repository, call, "get", subject.text);
    else if (!call_succeeded(call))
        repository_complain(repository, call, "get", subject.text);
    else if (!repository_require_reply(repository, call, error))
        return repository_blame(repository, error, "get", subject.text);
    else
        return stash_input(&repository->stash, spool_input(&call->reply, "the reply"), &download->content,
                           error);
    return true;
}

/* "a.pdf" becomes "a-2.pdf". */
static const char *numbered(struct arena *arena, const char *value, size_t number)
{
    const char *extension = part_extension(value);
    const size_t stem = strlen(value) - (*extension ? strlen(extension) + 1 : 0);

    return arena_printf(arena, "%.*s-%zu%s", (int)stem, value, number, value + stem);
}

/* On a server, Files with the same value may differ in content. In a package they cannot. */
static bool claim_value(struct arena *arena, struct map *by_value, struct download *download,
                        struct error *error)
{
    const char *local = reference_local_path(download->value);
    const char *wanted = local ? local : *download->place ? download->place : "thumbnail";
    struct download *first = map_add(by_value, wanted, strlen(wanted), download);

    download->value = wanted;
    if (first && first->content.spool &&
        !extents_compare(first->content, download->content, &download->is_copy, error))
        return false;
    if (first && !download->is_copy)
        do
            download->value = numbered(arena, wanted, ++first->namesakes + 1);
        while (map_add(by_value, download->value, strlen(download->value), download));
    return true;
}

static bool settle_values(const struct downloads *downloads, struct error *error)
{
    struct map by_value = {0};
    bool going = true;

    /* What was not got keeps its value, and must not come to name another's content. */
    for (size_t i = 0; i < downloads->count; i++)
        if (!downloads->items[i]->content.spool)
            map_add(&by_value, downloads->items[i]->value, strlen(downloads->items[i]->value),
                    downloads->items[i]);
    for (size_t i = 0; going && i < downloads->count; i++)
        going = !downloads->items[i]->content.spool ||
                claim_value(&downloads->haul->arena, &by_value, downloads->items[i], error);
    map_free(&by_value);
    return going;
}

bool download_files(struct haul *haul, struct error *error)
{
    struct downloads downloads = {.haul = haul};
    bool going = true;

    for (enum kind kind = KIND_SHELL; kind <= KIND_SUBMODEL; kind++)
        for (size_t i = 0; going && i < haul->entries[kind].count; i++)
            going = !haul->entries[kind].items[i]->json.spool ||
                    add_downloads(&downloads, haul->entries[kind].items[i], error);
    going = going &&
            http_run(&haul->repository.http,
                     &(struct batch){"attachments", downloads.count, &downloads, start, finish}, error) &&
            settle_values(&downloads, error);
    free(downloads.items);
    return going;
}

void download_hand_over(const struct entry *entry, struct node *tree, struct flow *flow)
{
    const struct node *path = tree;

    for (const struct download *download = entry->downloads; download && (path = file_path_after(path, tree));
         download = download->next) {
        if (!download->content.spool)
            continue;
        edit_set_text(edit_field(path->parent, (enum field)path->field), download->value);
        if (!download->is_copy)
            flow_hand_file(flow, download->value,
                           (struct part_content){.input = extent_input(download->content, download->value),
                                                 .size = download->content.size});
    }
}
