#include "jobs/show/show.h"

#include "base/memory.h"
#include "doc/source.h"
#include "flow/notices.h"
#include "jobs/show/page.h"
#include "jobs/show/sheet.h"

#include <stdlib.h>

struct showing {
    const struct show_options *options;
    struct source source;
    struct page page;
    struct sheet sheet;
    enum { EVERYTHING, SHELLS, THE_REST } wanted; /* in the walk at hand */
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
    if (!showing->options->flat)
        overview_add(&showing->page.overview, &showing->source, item);
    if (showing->options->html)
        sheet_survey(&showing->sheet, item);
    showing->concept_count += item->class == CLASS_CONCEPT_DESCRIPTION;
    return true;
}

static bool print(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct showing *showing = context;

    (void)document;
    (void)error;
    if (item->class == CLASS_NONE || ferror(showing->page.out) ||
        showing->wanted == (item->class == CLASS_ASSET_ADMINISTRATION_SHELL ? THE_REST : SHELLS))
        return true;
    if (showing->options->html)
        sheet_add_item(&showing->sheet, item);
    else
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

/* As text, their checksums let a diff show that an attachment has changed. */
static void finish(struct showing *showing)
{
    const struct package *package = showing->source.aasx ? showing->source.aasx->package : NULL;
    const size_t part_count = package ? package->part_count : 0;
    struct part **files = xcalloc(part_count + 1, sizeof(struct part *));
    size_t count = 0;

    for (size_t i = 0; i < part_count; i++) {
        const enum part_role role = package->parts[i].role;

        if (role == ROLE_ATTACHMENT || role == ROLE_THUMBNAIL || role == ROLE_ORPHAN || role == ROLE_OTHER)
            files[count++] = &package->parts[i];
    }
    qsort(files, count, sizeof(struct part *), compare_parts);
    if (showing->options->html)
        sheet_finish(&showing->sheet, files, count);
    else
        for (size_t i = 0; i < count; i++)
            page_add_part(&showing->page, files[i]->name, files[i]->size, files[i]->checksum, i == 0);
    free(files);
}

static bool walk(struct showing *showing, struct error *error)
{
    const struct document_handler first = {.context = showing, .begin = on_begin, .item = collect};
    const struct document_handler shells = {.context = showing, .item = print};
    const struct document_handler last = {
        .context = showing, .begin = on_begin, .item = print, .flaw = on_flaw};

    if (!source_make_repeatable(&showing->source, error) || !source_walk(&showing->source, &first, error))
        return false;
    if (showing->sheet.has_late_shell) {
        showing->wanted = SHELLS;
        if (!source_walk(&showing->source, &shells, error))
            return false;
        showing->wanted = THE_REST;
    }
    return source_walk(&showing->source, &last, error);
}

bool show_file(const char *path, const struct show_options *options, FILE *out, struct error *error)
{
    struct showing showing = {
        .options = options,
        .page = {.options = options,
                 .out = out,
                 .glossary.languages = options->languages,
                 .overview.languages = options->languages},
        .notices.note = options->note,
    };

    if (!source_open(&showing.source, path, options->limits, error))
        return false;
    showing.sheet = sheet_new(&showing.source, &showing.page.glossary, &showing.page.overview, options, out);

    const bool done = walk(&showing, error);

    if (done && !showing.page.has_lines && showing.sheet.stage == SHEET_EMPTY && showing.concept_count)
        options->note("%s has only concept descriptions; --all shows them", path);
    if (done)
        finish(&showing);
    source_close(&showing.source);
    sheet_free(&showing.sheet);
    page_free(&showing.page);
    return done;
}
