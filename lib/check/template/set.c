/* Loads templates from files and folders. */
#include "base/memory.h"
#include "check/file_list.h"
#include "check/template/pattern.h"
#include "check/template/scope.h"
#include "check/template/sound.h"
#include "doc/edit.h"
#include "doc/source.h"

#include <errno.h>
#include <stdlib.h>

struct loading {
    struct compiler compiler;
    const struct package_limits *limits;
    note_function note;
    struct template **end;
    bool is_other_content; /* the file at hand is not AAS at all */
};

static bool add_submodel(void *context, const struct document *document, struct node *item,
                         struct error *error)
{
    struct loading *loading = context;
    struct template_set *set = loading->compiler.set;

    (void)error;
    if (document->format == FORMAT_XML && document->versions & V3_X && document->versions > set->version)
        set->version = oldest_version(document->versions);
    if (item->class == CLASS_SUBMODEL) {
        *loading->end =
            compile_template(&loading->compiler, set->is_whole ? node_copy(&set->arena, item) : item);
        loading->end = &(*loading->end)->next;
    } else if (item->class == CLASS_CONCEPT_DESCRIPTION && set->is_whole) {
        const struct node *concept = sound_concept(&set->arena, item);

        if (concept)
            map_add(&set->concepts, node_id(concept)->text, node_id(concept)->length, (void *)concept);
    }
    return true;
}

static void notice_flaw(void *context, const struct flaw *flaw)
{
    ((struct loading *)context)->is_other_content |= flaw->kind == FLAW_NOT_AAS;
}

static void drop_template(struct template **link)
{
    string_list_free(&(*link)->complaints);
    *link = (*link)->next;
}

/* Where a file has true templates, its other submodels are only illustrations. */
static void drop_illustrations(struct loading *loading, struct template **start)
{
    bool has_template = false;

    for (const struct template *template = *start; template; template = template->next)
        has_template = has_template || !template->is_example;
    for (loading->end = start; *loading->end;) {
        if (has_template && (*loading->end)->is_example)
            drop_template(loading->end);
        else
            loading->end = &(*loading->end)->next;
    }
}

static bool load_file(struct loading *loading, const struct listed_file *listed, struct error *error)
{
    const struct document_handler handler = {.context = loading, .item = add_submodel, .flaw = notice_flaw};
    struct template **start = loading->end;
    struct source source;

    loading->compiler.path = listed->path;
    loading->is_other_content = false;

    const bool done =
        source_open(&source, listed->path, loading->limits, error) && source_walk(&source, &handler, error);

    source_close(&source);
    drop_illustrations(loading, start);
    if (done || listed->kind != LISTED_FOUND)
        return done;
    /* One bad file in a folder does not stop the others. */
    if (!loading->is_other_content)
        loading->note("this template is passed over: %s", error->message);
    while (*start)
        drop_template(start);
    loading->end = start;
    return true;
}

static bool load_operand(struct loading *loading, const char *operand, struct error *error)
{
    struct template *const *start = loading->end;
    struct file_list files = {0};
    bool done = true;

    file_list_add(&files, operand);
    for (size_t i = 0; done && i < files.count; i++) {
        const struct listed_file *listed = &files.items[i];

        errno = listed->cause;
        if (listed->kind == LISTED_UNLISTABLE)
            done = error_from_errno(error, "cannot read the folder %s", listed->path);
        else if (listed->kind != LISTED_FOLDER_END)
            done = load_file(loading, listed, error);
    }
    file_list_free(&files);
    return done && (*start || error_set(error, STATUS_UNUSABLE, "%s holds no submodel", operand));
}

static struct template_set *load(const struct string_list *paths, const struct package_limits *limits,
                                 bool is_whole, note_function note, struct error *error)
{
    struct template_set *set = xcalloc(1, sizeof *set);
    struct loading loading = {.compiler = {.set = set}, .limits = limits, .note = note, .end = &set->first};
    bool done = true;

    set->is_whole = is_whole;
    for (size_t i = 0; done && i < paths->count; i++)
        done = load_operand(&loading, paths->items[i], error);
    buffer_free(&loading.compiler.scratch);
    if (done) {
        follow_drop_ins(set);
        scopes_index(set);
        if (is_whole)
            name_instances(set);
        return set;
    }
    error_add_context(error, "--template");
    error->status = STATUS_UNUSABLE; /* not the fault of the files to be checked */
    template_set_free(set);
    return NULL;
}

struct template_set *template_set_load(const struct string_list *paths, const struct package_limits *limits,
                                       note_function note, struct error *error)
{
    return load(paths, limits, false, note, error);
}

struct template_set *template_set_load_whole(const struct string_list *paths,
                                             const struct package_limits *limits, note_function note,
                                             struct error *error)
{
    return load(paths, limits, true, note, error);
}

void template_set_free(struct template_set *set)
{
    if (!set)
        return;
    while (set->first)
        drop_template(&set->first);
    for (struct scope *scope = set->scopes; scope; scope = scope->next)
        for (size_t i = 0; i < LOOKUP_COUNT; i++)
            map_free(&scope->lookups[i]);
    map_free(&set->concepts);
    patterns_free(set->patterns);
    arena_free(&set->arena);
    free(set);
}
