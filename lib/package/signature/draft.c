#include "package/signature/draft.h"

#include "base/memory.h"
#include "package/media.h"
#include "package/name.h"
#include "package/signature/inspection.h"
#include "package/writer.h"

#include <stdlib.h>

/* The origin, its relationships and the signature. */
enum { APPARATUS_PARTS = 3 };

static const char *take(struct draft *draft, char *text)
{
    const char *kept = arena_keep(&draft->strings, text);

    free(text);
    return kept;
}

/* The one that the writer will declare. */
static const char *written_type(struct draft *draft, const struct part *part)
{
    if (part->role == ROLE_RELATIONSHIPS)
        return RELATIONSHIPS_TYPE;

    char *tidy = part->content_type ? media_type_tidy(part->content_type) : NULL;

    return tidy ? take(draft, tidy) : media_type_guess(part->name);
}

static struct draft_part *add_part(struct draft *draft, const char *name, const char *type)
{
    struct draft_part *part = &draft->parts[draft->count++];

    *part = (struct draft_part){.name = name, .type = type, .rewritten = true};
    return part;
}

static struct draft_part *add_links(struct draft *draft, const char *source)
{
    struct draft_part *links = add_part(draft, take(draft, relationships_name(source)), RELATIONSHIPS_TYPE);

    relationships_format(&links->bytes, NULL, 0);
    return links;
}

struct draft_part *draft_links_of(struct draft *draft, const struct part *source)
{
    struct draft_part *part = &draft->parts[part_index(source)];

    if (!part->links)
        part->links = add_links(draft, source->name);
    return part->links;
}

static const char *free_id(struct draft *draft, const struct relationships *list, const char *stem)
{
    struct map taken = {0};
    const char *id;
    size_t number = 0;

    for (size_t i = 0; i < list->count; i++)
        map_add(&taken, list->items[i].id, strlen(list->items[i].id), draft);
    do
        id = arena_printf(&draft->strings, "%s%zu", stem, ++number);
    while (map_get(&taken, id, strlen(id)));
    map_free(&taken);
    return id;
}

/* Each relationships part gets at most one new relationship. */
static void relate(struct draft *draft, struct draft_part *links, const char *stem, enum relation relation,
                   const struct draft_part *target)
{
    struct relationships *list = &links->held;
    struct relationship *items = arena_allocate(&draft->strings, (list->count + 1) * sizeof *items);

    for (size_t i = 0; i < list->count; i++)
        items[i] = list->items[i];
    items[list->count] = (struct relationship){
        .id = free_id(draft, list, stem), .type = relation_type(relation, false), .target = target->name};
    list->items = items;
    list->count++;
    links->rewritten = true;
    buffer_clear(&links->bytes);
    relationships_format(&links->bytes, list->items, list->count);
}

/* A name that no part has, nor a folder or a relationships part that has lost its source. */
static const char *free_name(struct draft *draft, struct name_claims *names, const char *wanted)
{
    for (;;) {
        const char *name = take(draft, xstrdup(claim_portable_name(names, wanted)));
        const char *links = take(draft, relationships_name(name));

        if (!package_find(draft->aasx->package, NULL, links, NULL))
            return name;
    }
}

static const struct part *existing_origin(const struct package *package)
{
    for (size_t i = 0; i < package->relationships.count; i++)
        if (relation_of(package->relationships.items[i].type) == RELATION_SIGNATURE_ORIGIN)
            return package->relationships.items[i].part;
    return NULL;
}

static void add_apparatus(struct draft *draft)
{
    const struct package *package = draft->aasx->package;
    const struct part *origin = existing_origin(package);
    struct name_claims names = {0};

    for (size_t i = 0; i < package->part_count; i++)
        name_claims_record(&names, package->parts[i].name);
    if (origin) {
        draft->origin = &draft->parts[part_index(origin)];
        draft->origin_links = draft_links_of(draft, origin);
    } else {
        draft->origin =
            add_part(draft, free_name(draft, &names, "/_xmlsignatures/origin.sigs"), ORIGIN_PART_TYPE);
        draft->origin_links = add_links(draft, draft->origin->name);
        relate(draft, draft->root_links, "SignatureOrigin", RELATION_SIGNATURE_ORIGIN, draft->origin);
    }

    const char *wanted =
        arena_printf(&draft->strings, "/_xmlsignatures/sig%zu.xml", draft->aasx->signature_count + 1);

    draft->signature = add_part(draft, free_name(draft, &names, wanted), SIGNATURE_PART_TYPE);
    relate(draft, draft->origin_links, "Signature", RELATION_SIGNATURE, draft->signature);
    name_claims_free(&names);
}

/* Returns the part that holds them, or NULL. */
static struct draft_part *copy_relationships(struct draft *draft, const struct relationships *list)
{
    struct draft_part *links = list->file ? &draft->parts[part_index(list->file)] : NULL;

    if (links)
        links->held = *list;
    return links;
}

void draft_open(struct draft *draft, const struct aasx *aasx)
{
    const struct package *package = aasx->package;

    *draft = (struct draft){.aasx = aasx, .count = package->part_count};
    /* A policy may add an empty relationships part for each model, and for their origin. */
    draft->parts =
        xcalloc(package->part_count + APPARATUS_PARTS + aasx->model_count + 1, sizeof *draft->parts);
    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];

        draft->parts[i] = (struct draft_part){part->name, written_type(draft, part), .original = part};
    }
    draft->root_links = copy_relationships(draft, &package->relationships);
    for (size_t i = 0; i < package->part_count; i++)
        draft->parts[i].links = copy_relationships(draft, &package->parts[i].relationships);
    add_apparatus(draft);
}

void draft_close(struct draft *draft)
{
    for (size_t i = 0; i < draft->count; i++) {
        buffer_free(&draft->parts[i].bytes);
        link_selection_free(&draft->parts[i].selection);
    }
    free(draft->parts);
    arena_free(&draft->strings);
}

bool draft_write(const struct draft *draft, const char *path, struct progress *progress, struct error *error)
{
    struct package_writer *writer = package_writer_new();

    for (size_t i = 0; i < draft->count; i++) {
        const struct draft_part *part = &draft->parts[i];
        const struct part_content content =
            part->rewritten
                ? (struct part_content){.bytes = buffer_text(&part->bytes), .size = part->bytes.length}
                : (struct part_content){.part = part->original};

        if (!part->original || part->original->role != ROLE_CONTENT_TYPES)
            package_writer_add(writer, part->name, part->type, content);
    }

    const bool done = package_writer_commit(writer, path, progress, error);

    package_writer_free(writer);
    return done;
}
