#include "flow/amendment.h"

#include "base/escape.h"
#include "base/memory.h"
#include "flow/common_parts.h"
#include "flow/repack/breakage.h"
#include "package/markup.h"
#include "package/media.h"
#include "package/name.h"
#include "package/zip_writer.h"

#include <stdlib.h>

/* What becomes of one old part. */
struct fate {
    struct writer *writer; /* of a model part */
    bool is_changed;       /* likewise */
    bool is_named;         /* by the result */
    bool is_dropped;
    bool is_gone;
    struct part_content content; /* the part itself, unless it is replaced */
};

struct handed_file {
    struct handed_file *next;
    const struct part *model; /* that names it */
    const char *name;
    const struct part *old; /* that has this name, or NULL */
    bool is_new_part;
    struct part_content content;
};

struct amendment {
    struct destination base;
    const struct aasx *aasx;
    const struct part *model; /* the one being read */
    struct fate *fates;
    struct handed_file *handed;
    struct zip_item *items;
    size_t item_count;
    size_t item_capacity;
    struct arena arena;
};

static struct fate *fate_of(const struct amendment *job, const struct part *part)
{
    return &job->fates[part_index(part)];
}

static bool begin(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error)
{
    struct amendment *job = (struct amendment *)self;
    struct fate *fate = fate_of(job, source->part);

    (void)error;
    job->model = source->part;
    if (!fate->writer)
        fate->writer = destination_new_writer(self, document->versions, document->format);
    self->writer = fate->writer;
    return true;
}

static struct part *part_named(const struct amendment *job, const char *value)
{
    return package_find(job->aasx->package, job->model, value, NULL);
}

static bool attach(struct destination *self, const struct node *path, struct error *error)
{
    struct amendment *job = (struct amendment *)self;
    const struct part *part = part_named(job, path->text);

    (void)error;
    if (part)
        fate_of(job, part)->is_named = true;
    return true;
}

static void change(struct destination *self)
{
    struct amendment *job = (struct amendment *)self;

    fate_of(job, job->model)->is_changed = true;
}

static void hand(struct destination *self, const char *value, struct part_content content)
{
    struct amendment *job = (struct amendment *)self;
    struct handed_file *file = arena_allocate(&job->arena, sizeof *file);
    const struct part *old = part_named(job, value);
    struct handed_file **link = &job->handed;

    *file = (struct handed_file){NULL, job->model, old ? old->name : arena_keep(&job->arena, value),
                                 old,  !old,       content};
    if (old && content.path)
        fate_of(job, old)->content = content;
    for (; *link; link = &(*link)->next) {
        if (!text_equals((*link)->name, file->name))
            continue;
        if ((*link)->model == file->model)
            return;
        file->is_new_part = false;
    }
    *link = file;
}

static void drop(struct destination *self, const char *value)
{
    struct amendment *job = (struct amendment *)self;
    const struct part *part = part_named(job, value);

    if (part)
        fate_of(job, part)->is_dropped = true;
}

static void keep_targets(const struct amendment *job, const struct relationships *list, bool is_of_model)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].part && !(is_of_model && relation_of(list->items[i].type) == RELATION_ATTACHMENT))
            fate_of(job, list->items[i].part)->is_named = true;
}

/* A dropped part goes only where it was nothing but an attachment of the model. */
static void settle_dropped(const struct amendment *job)
{
    const struct package *package = job->aasx->package;

    keep_targets(job, &package->relationships, false);
    for (size_t i = 0; i < package->part_count; i++)
        keep_targets(job, &package->parts[i].relationships, package->parts[i].role == ROLE_MODEL);
    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];
        struct fate *fate = &job->fates[i];

        fate->is_gone = fate->is_dropped && !fate->is_named && !part->relationships.file &&
                        (part->role == ROLE_ATTACHMENT || part->role == ROLE_ORPHAN);
        if (fate->is_gone)
            notice_part(job->base.notices, "%s is left out, since the model no longer names it", part->path);
    }
}

static void add_item(struct amendment *job, const char *name, struct part_content content)
{
    job->items = grow_array(job->items, &job->item_capacity, job->item_count + 1, sizeof *job->items);
    job->items[job->item_count++] =
        (struct zip_item){.name = arena_keep(&job->arena, name), .content = content};
}

/* Gives the text to the old part, or to a new one of this name, and frees it. */
static bool store(struct amendment *job, const struct part *old, const char *name, struct buffer *text,
                  struct error *error)
{
    const struct part_content content = {.bytes = arena_copy(&job->arena, text->data, text->length),
                                         .size = text->length};

    buffer_free(text);
    if (old && old->fault)
        return error_set(error, STATUS_INVALID,
                         "nothing was written: %s cannot be read to its end, so no file can be added or "
                         "removed; aas-convert -o NEW.aasx makes a sound package",
                         old->path);
    if (old)
        fate_of(job, old)->content = content;
    else
        add_item(job, name, content);
    return true;
}

static bool leads_to(const struct relationships *list, const struct part *part)
{
    for (size_t i = 0; i < list->count; i++)
        if (part && list->items[i].part == part)
            return true;
    return false;
}

static const char *free_id(struct amendment *job, const struct relationships *list, size_t *number)
{
    for (;;) {
        const char *id = arena_printf(&job->arena, "R%zu", ++*number);
        size_t i = 0;

        while (i < list->count && !text_equals(list->items[i].id, id))
            i++;
        if (i == list->count)
            return id;
    }
}

static bool amend_relationships(struct amendment *job, const struct part *model, enum version version,
                                struct error *error)
{
    const struct relationships *old = &model->relationships;
    size_t capacity = old->count + 1;
    struct relationship *items = xcalloc(capacity, sizeof *items);
    size_t count = 0;
    size_t number = 0;
    struct buffer text = {0};

    for (size_t i = 0; i < old->count; i++)
        if (!old->items[i].part || !fate_of(job, old->items[i].part)->is_gone)
            items[count++] = old->items[i];

    const size_t kept = count;

    for (const struct handed_file *file = job->handed; file; file = file->next) {
        if (file->model != model || leads_to(old, file->old))
            continue;
        items = grow_array(items, &capacity, count + 1, sizeof *items);
        items[count++] = (struct relationship){.id = free_id(job, old, &number),
                                               .type = relation_type_for(RELATION_ATTACHMENT, version),
                                               .target = file->name};
    }
    if (kept != old->count || count != kept)
        relationships_format(&text, items, count);
    free(items);

    char *name = relationships_name(model->name);
    const bool done = !text.length || store(job, old->file, name, &text, error);

    free(name);
    return done;
}

static void declare(struct buffer *text, bool is_override, const char *subject, const char *type)
{
    buffer_add_text(text, is_override ? "  <Override" : "  <Default");
    add_xml_attribute(text, is_override ? "PartName" : "Extension", subject);
    add_xml_attribute(text, "ContentType", type);
    buffer_add_text(text, "/>\n");
}

/* Where parts have come or gone. `first_new` is the first item of those that have come. */
static bool amend_content_types(struct amendment *job, size_t first_new, struct error *error)
{
    const struct package *package = job->aasx->package;
    struct buffer text = {0};
    bool differs = first_new < job->item_count;
    bool knows_relationships = false;

    buffer_add_text(&text, XML_DECLARATION "<Types xmlns=\"" CONTENT_TYPES_NAMESPACE "\">\n");
    for (size_t i = 0; i < package->declaration_count; i++) {
        const struct type_declaration *old = &package->declarations[i];

        knows_relationships |= text_equals_ignoring_case(old->subject, "rels");
        if (old->part && fate_of(job, old->part)->is_gone)
            differs = true;
        else
            declare(&text, old->is_override, old->subject, old->type);
    }
    if (!knows_relationships)
        declare(&text, false, "rels", RELATIONSHIPS_TYPE);
    for (const struct handed_file *file = job->handed; file; file = file->next)
        if (file->is_new_part)
            declare(&text, true, file->name, media_type_guess(file->name));
    buffer_add_text(&text, "</Types>\n");
    if (differs)
        return store(job, package->content_types, CONTENT_TYPES_NAME, &text, error);
    buffer_free(&text);
    return true;
}

static bool commit(struct destination *self, enum version version, struct error *error)
{
    struct amendment *job = (struct amendment *)self;
    const struct package *package = job->aasx->package;
    size_t count = 0;

    settle_dropped(job);
    /* The old parts keep their order. Their content is settled last. */
    for (size_t i = 0; i < package->part_count; i++)
        if (!job->fates[i].is_gone)
            add_item(job, package->parts[i].name, (struct part_content){0});

    const size_t first_new = job->item_count;

    for (const struct handed_file *file = job->handed; file; file = file->next)
        if (file->is_new_part)
            add_item(job, file->name, file->content);
    for (size_t i = 0; i < job->aasx->model_count; i++) {
        struct fate *fate = fate_of(job, job->aasx->models[i]);

        if (!amend_relationships(job, job->aasx->models[i], version, error))
            return false;
        if (fate->is_changed) {
            fate->content = model_content(fate->writer, version);
            fate->writer = NULL;
        }
    }
    if (!amend_content_types(job, first_new, error))
        return false;
    for (size_t i = 0; i < package->part_count; i++)
        if (!job->fates[i].is_gone) {
            job->items[count++].content = job->fates[i].content;
            job->fates[i].content.input = NULL;
        }
    if (!zip_writer_write(job->items, job->item_count, self->options->output, self->options->progress, error))
        return false;
    warn_of_broken_signatures(job->aasx, self->options->output, self->options->note);
    return true;
}

static void free_amendment(struct destination *self)
{
    struct amendment *job = (struct amendment *)self;

    for (size_t i = 0; i < job->aasx->package->part_count; i++) {
        writer_discard(job->fates[i].writer);
        input_close(job->fates[i].content.input);
    }
    for (size_t i = 0; i < job->item_count; i++)
        input_close(job->items[i].content.input);
    free(job->items);
    free(job->fates);
    arena_free(&job->arena);
    free(job);
}

struct destination *amendment_new(struct destination base, const struct aasx *aasx)
{
    static const struct destination_kind kind = {.begin = begin,
                                                 .commit = commit,
                                                 .free = free_amendment,
                                                 .attach = attach,
                                                 .hand = hand,
                                                 .drop = drop,
                                                 .change = change};
    struct amendment *job = xcalloc(1, sizeof *job);

    job->base = base;
    job->base.kind = &kind;
    job->aasx = aasx;
    job->fates = xcalloc(aasx->package->part_count + 1, sizeof *job->fates);
    for (size_t i = 0; i < aasx->package->part_count; i++)
        job->fates[i].content.part = &aasx->package->parts[i];
    return &job->base;
}
