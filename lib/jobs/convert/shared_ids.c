#include "jobs/convert/shared_ids.h"

#include "jobs/convert/keys.h"

struct id_use {
    bool is_taken; /* by a shell or a submodel, or by a concept that has been mended */
    size_t renamed;
};

static struct id_use *use_of(struct id_register *ids, const char *key, size_t length)
{
    struct id_use *use = map_get(&ids->uses, key, length);

    if (!use) {
        use = arena_allocate(&ids->arena, sizeof *use);
        *use = (struct id_use){0};
        map_add(&ids->uses, arena_copy(&ids->arena, key, length), length, use);
    }
    return use;
}

/* Returns whether it was free. */
static bool take(struct id_use *use)
{
    const bool was_free = !use->is_taken;

    use->is_taken = true;
    return was_free;
}

void id_register_note(struct id_register *ids, const struct node *item)
{
    const struct node *id = node_field(item, FIELD_ID);

    if (node_text(id))
        use_of(ids, id->text, id->length)->is_taken |= item->class != CLASS_CONCEPT_DESCRIPTION;
}

bool separate_concept(struct id_register *ids, struct editor *editor, struct node *concept)
{
    enum { LONGEST_STEM = 1980 };
    const uint64_t hash = node_hash(concept);
    struct node *id = edit_field(concept, FIELD_ID);
    struct node *cases = edit_field(concept, FIELD_IS_CASE_OF);
    const char *numbered = NULL;

    if (!node_text(id) || (cases && cases->kind != NODE_ARRAY))
        return true;

    /* No id starts with U+0000, so the hashes of the content can share the map. */
    char content[1 + sizeof hash] = "";

    memcpy(content + 1, &hash, sizeof hash);
    if (!take(use_of(ids, content, sizeof content))) {
        editor_tell(editor, CHANGE_CONVERTED, concept,
                    "the ConceptDescription is a second copy of %s, so it is removed", quote(id->text).text);
        return false;
    }

    struct id_use *use = use_of(ids, id->text, id->length);

    if (take(use))
        return true;
    do
        numbered = arena_printf(&editor->arena, "%s_%zu", editor_cut(editor, id->text, LONGEST_STEM),
                                ++use->renamed + 1);
    while (map_get(&ids->uses, numbered, strlen(numbered)));
    take(use_of(ids, numbered, strlen(numbered)));
    editor_tell(editor, CHANGE_CONVERTED, id, "id %s is already taken, so it is now %s; isCaseOf keeps it",
                quote(id->text).text, quote(numbered).text);
    if (!cases)
        cases = edit_add(&editor->arena, concept, FIELD_IS_CASE_OF, NODE_ARRAY);
    editor_make_global_reference(editor, edit_add(&editor->arena, cases, FIELD_UNKNOWN, NODE_OBJECT),
                                 id->text);
    edit_set_text(id, numbered);
    return true;
}

void id_register_free(struct id_register *ids)
{
    map_free(&ids->uses);
    arena_free(&ids->arena);
}
