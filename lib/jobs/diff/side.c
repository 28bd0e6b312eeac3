#include "jobs/diff/side.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/template/naming.h"
#include "doc/elements.h"

#include <libgen.h>
#include <stdlib.h>

uint64_t name_hash(const char *name)
{
    return name && *name ? hash_bytes(0, name, strlen(name)) : 0;
}

static uint64_t digest_of_file(void *context, const struct node *path)
{
    const struct found_file found = files_find(context, path->text);

    return found.content ? hash_bytes(found.content->digest, found.fragment, strlen(found.fragment)) : 0;
}

void side_open(struct side *side, const char *path, const struct diff_options *options)
{
    *side = (struct side){.path = path,
                          .rules = {options->values_only, &side->files, digest_of_file},
                          .notices.note = options->note};
    if (text_equals(path, EMPTY_MODEL))
        return;
    side->has_failed = !source_open(&side->source, path, options->limits, &side->error);
    side->files.aasx = side->source.aasx;
    if (side->has_failed || side->source.aasx || options->ignores_folders || text_equals(path, "-") ||
        input_seekable_descriptor(side->source.input) < 0)
        return;

    char *copy = xstrdup(path);

    side->files.folder = realpath(dirname(copy), NULL);
    free(copy);
}

/* Concept descriptions are counted apart: many are named like a submodel, which keeps its short path. */
static uint64_t namesake_key(const struct node *identifiable, bool of_concepts)
{
    const uint64_t name = name_hash(node_field_text(identifiable, FIELD_ID_SHORT));

    return hash_bytes(name, &of_concepts, sizeof of_concepts);
}

bool side_has_namesake(const struct side *side, const struct node *identifiable)
{
    const bool is_concept = identifiable->class == CLASS_CONCEPT_DESCRIPTION;

    return hash_map_get(&side->namesakes, namesake_key(identifiable, false)) +
               (is_concept ? hash_map_get(&side->namesakes, namesake_key(identifiable, true)) : 0) >
           1;
}

static uint64_t family_of(const struct node *identifiable)
{
    /* IDTA has taken over the templates of ZVEI, under its own name. */
    static const char *const publishers[] = {"://admin-shell.io/idta/", "://admin-shell.io/zvei/"};
    struct buffer whole = {0};
    struct buffer bare = {0};
    const char *id = semantic_id_without_version(
        &bare, semantic_id_of(&whole, node_field(identifiable, FIELD_SEMANTIC_ID)));

    for (size_t i = 0; i < COUNT_OF(publishers); i++)
        if (text_starts_with(id, publishers[i]))
            id += strlen(publishers[i]);

    const uint64_t family = name_hash(id);

    buffer_free(&whole);
    buffer_free(&bare);
    return family;
}

static const char *default_thumbnail_of(const struct node *item)
{
    return node_field_text(node_field(node_field(item, FIELD_ASSET_INFORMATION), FIELD_DEFAULT_THUMBNAIL),
                           FIELD_PATH);
}

static bool add_entry(struct side *side, const struct document *document, const struct node *item,
                      struct error *error)
{
    struct entry entry = {
        .model = side->source.part,
        .id = name_hash(node_text(node_id(item))),
        .id_short = name_hash(node_field_text(item, FIELD_ID_SHORT)),
        .semantic_id = name_hash(reference_first_value(node_field(item, FIELD_SEMANTIC_ID))),
        .family = family_of(item),
        .counts_alone = !side->rules.values_only || item->class != CLASS_ASSET_ADMINISTRATION_SHELL ||
                        default_thumbnail_of(item),
    };

    side->files.model = entry.model;
    entry.digest = content_digest(item, &side->rules);
    if (side->files.has_failed) {
        *error = side->files.error;
        return false;
    }
    if (!entry.digest)
        return true;
    if (!stash_put(&side->stash, item, document->schema, &entry.tree, error))
        return false;
    side->entries = grow_array(side->entries, &side->capacity, side->count + 1, sizeof entry);
    side->entries[side->count++] = entry;
    return true;
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct side *side = context;

    side->notices.input = document->name;
    return source_admit(&side->versions, document, error);
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct side *side = context;
    const struct aasx *aasx = side->source.aasx;
    const char *thumbnail = default_thumbnail_of(item);

    if (node_is_a(item, CLASS_IDENTIFIABLE)) {
        glossary_add(&side->glossary, item);
        ++*hash_map_at(&side->namesakes, namesake_key(item, item->class == CLASS_CONCEPT_DESCRIPTION));
    }
    if (aasx && thumbnail &&
        package_find(aasx->package, side->source.part, thumbnail, NULL) == aasx->thumbnail)
        side->default_thumbnail = aasx->thumbnail;
    if (side->rules.values_only && item->class != CLASS_SUBMODEL &&
        item->class != CLASS_ASSET_ADMINISTRATION_SHELL)
        return true;
    return add_entry(side, document, item, error);
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    return document->class != CLASS_ENVIRONMENT || add_entry(context, document, root, error);
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    if (flaw->kind > FLAW_NOT_AAS)
        notice_flaw(&((struct side *)context)->notices, flaw);
}

void side_read(struct side *side)
{
    const struct document_handler handler = {side, on_begin, on_item, on_end, on_flaw, NULL};

    if (side->source.input)
        side->has_failed = !source_walk(&side->source, &handler, &side->error);
}

const struct node *side_fetch(struct side *side, const struct entry *entry)
{
    arena_reset(&side->arena);
    side->files.model = entry->model;

    const struct node *root = stash_get(&side->stash, &entry->tree, &side->arena, &side->error);

    side->has_failed |= !root;
    return root;
}

bool side_is_complete(const struct side *side)
{
    return side->source.aasx || !side->source.input;
}

void side_close(struct side *side)
{
    files_free(&side->files);
    glossary_free(&side->glossary);
    hash_map_free(&side->namesakes);
    spool_free(&side->stash);
    arena_free(&side->arena);
    source_close(&side->source);
    free(side->entries);
}
