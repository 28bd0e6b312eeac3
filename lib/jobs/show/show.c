#include "jobs/show/show.h"

#include "base/memory.h"
#include "doc/source.h"
#include "flow/notices.h"
#include "jobs/show/page.h"

#include <stdlib.h>

struct showing {
    struct page page;
    struct notices notices;
    size_t concept_count;
};

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    ((struct showing *)context)->notices.input = document->name;
    return document->class != CLASS_MESSAGE ||
           error_set(error, STATUS_INVALID, "%s holds an I4.0 message, not a model; jq shows it",
                     document->name);
}

static bool collect(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct showing *showing = context;

    (void)document;
    (void)error;
    if (node_is_a(item, CLASS_IDENTIFIABLE))
        glossary_add(&showing->page.glossary, item);
    showing->concept_count += item->class == CLASS_CONCEPT_DESCRIPTION;
    return true;
}

static bool print(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct showing *showing = context;

    (void)document;
    (void)error;
    if (item->class != CLASS_NONE && !ferror(showing->page.out))
        page_add_item(&showing->page, item);
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    if (flaw->kind > FLAW_NOT_AAS)
        notice_flaw(&((struct showing *)context)->notices, flaw);
}

static int compare_parts(const void *one, const void *other)
{
    return strcmp((*(const struct part *const *)one)->name, (*(const struct part *const *)other)->name);
}

/* Their checksums let a diff show that an attachment has changed. */
static void print_files(struct page *page, const struct package *package)
{
    const struct part **files = xcalloc(package->part_count + 1, sizeof(struct part *));
    size_t count = 0;

    for (size_t i = 0; i < package->part_count; i++) {
        const enum part_role role = package->parts[i].role;

        if (role == ROLE_ATTACHMENT || role == ROLE_THUMBNAIL || role == ROLE_ORPHAN || role == ROLE_OTHER)
            files[count++] = &package->parts[i];
    }
    qsort(files, count, sizeof(struct part *), compare_parts);
    for (size_t i = 0; i < count; i++)
        page_add_part(page, files[i]->name, files[i]->size, files[i]->checksum, i == 0);
    free(files);
}

bool show_file(const char *path, const struct show_options *options, FILE *out, struct error *error)
{
    struct showing showing = {
        .page = {.options = options, .out = out, .glossary.languages = options->languages},
        .notices.note = options->note,
    };
    const struct document_handler first = {.context = &showing, .begin = on_begin, .item = collect};
    const struct document_handler second = {
        .context = &showing, .begin = on_begin, .item = print, .flaw = on_flaw};
    struct source source;

    if (!source_open(&source, path, options->limits, error))
        return false;

    const bool done = source_make_repeatable(&source, error) && source_walk(&source, &first, error) &&
                      source_walk(&source, &second, error);

    if (done && !showing.page.has_lines && showing.concept_count)
        options->note("%s has only concept descriptions; --all shows them", path);
    if (done && source.aasx)
        print_files(&showing.page, source.aasx->package);
    source_close(&source);
    page_free(&showing.page);
    return done;
}
