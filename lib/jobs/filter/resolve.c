#include "jobs/filter/resolve.h"

#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>

/* Without white space, and without the quotation marks that the specification's own example has. */
static const char *bare_id(const char *id, size_t *length)
{
    *length = strlen(id);
    id = text_trim(id, length);
    if (*length < 2 || *id != '"' || id[*length - 1] != '"')
        return id;
    *length -= 2;
    return id + 1;
}

static const char *key_value(const struct node *key)
{
    const struct node *value = node_field(key, FIELD_VALUE);

    return node_text(value) || node_is(value, NODE_NUMBER) ? value->text : "";
}

static void enter(struct outline *outline, struct map *map, const char *key, size_t length,
                  struct entry *entry)
{
    struct link *link = arena_allocate(&outline->arena, sizeof *link);

    *link = (struct link){.to = entry};

    struct link *first = map_add(map, key, length, link);

    if (first) {
        link->next = first->next;
        first->next = link;
    }
}

void resolve_prepare(struct outline *outline)
{
    for (struct entry *entry = outline->first; entry; entry = entry->last->next) {
        size_t length;
        const char *id = bare_id(entry->value, &length);

        if (length)
            enter(outline, &outline->by_id, id, length, entry);
    }
}

const struct link *identifiables_of_key(struct outline *outline, const struct node *key)
{
    size_t length;
    const char *id = bare_id(key_value(key), &length);

    return map_get(&outline->by_id, id, length);
}

static const struct buffer *name_key(struct outline *outline, const struct entry *parent, const char *name)
{
    const uintptr_t address = (uintptr_t)parent;
    struct buffer *key = &outline->key;
    size_t length;

    name = bare_id(name, &length);
    buffer_clear(key);
    buffer_add(key, &address, sizeof address);
    buffer_add(key, name, length);
    for (size_t i = sizeof address; !(outline->versions & V3_X) && i < key->length; i++)
        key->data[i] = to_lower(key->data[i]);
    return key;
}

static void enter_name(struct outline *outline, const struct entry *parent, const char *name,
                       struct entry *entry)
{
    const struct buffer *key = name_key(outline, parent, name);

    if (*name)
        enter(outline, parent ? &outline->by_parent : &outline->by_name,
              arena_copy(&outline->arena, key->data, key->length), key->length, entry);
}

static void index_children(struct outline *outline, struct entry *parent)
{
    parent->marks |= MARK_INDEXED;
    entry_foreach_child (child, parent) {
        enter_name(outline, parent, child->name, child);
        if (parent->class == CLASS_SUBMODEL_ELEMENT_LIST)
            enter_name(outline, parent, arena_printf(&outline->arena, "%" PRIu32, child->position), child);
    }
}

/* With no parent, those of that name anywhere. */
static const struct link *entries_named(struct outline *outline, struct entry *parent, const char *name)
{
    if (parent && !(parent->marks & MARK_INDEXED))
        index_children(outline, parent);
    if (!parent && !outline->by_name.count)
        for (struct entry *entry = outline->first; entry; entry = entry->next)
            enter_name(outline, NULL, *entry->name ? entry->name : "-", entry);
    while (entry_is_a(parent, CLASS_SUBMODEL_ELEMENT_LIST) && *name == '0' && is_digit(name[1]))
        name++;

    const struct buffer *key = name_key(outline, parent, name);

    return map_get(parent ? &outline->by_parent : &outline->by_name, key->data, key->length);
}

static enum model_class key_class(const struct node *key)
{
    const struct node *type = node_field(key, FIELD_TYPE);

    return node_text(type) ? (enum model_class)type->code : CLASS_NONE;
}

/* Templates give one id to a submodel and to its concept description, so here the key's type counts. */
static bool is_other_identifiable(const struct node *key, const struct entry *entry)
{
    const enum model_class class = key_class(key);

    return class == CLASS_CONCEPT_DESCRIPTION
               ? entry->class != CLASS_CONCEPT_DESCRIPTION
               : class == CLASS_SUBMODEL && entry->class == CLASS_CONCEPT_DESCRIPTION;
}

static const struct link *starts_of(struct outline *outline, const struct node *key)
{
    const struct link *found = identifiables_of_key(outline, key);
    const bool is_name = class_is_a(key_class(key), CLASS_SUBMODEL_ELEMENT) || key_class(key) == CLASS_VIEW ||
                         text_equals_ignoring_case(node_field_text(key, FIELD_ID_TYPE), "IdShort");

    return found || !is_name ? found : entries_named(outline, NULL, key_value(key));
}

static void follow(struct outline *outline, struct entry *entry, const struct node *key, struct hits *hits);

/* Returns whether the key names any of the chain. */
static bool follow_each(struct outline *outline, const struct link *chain, const struct node *key,
                        struct hits *hits)
{
    bool found = false;

    for (const struct link *link = chain; link && outline->extra_steps <= MOST_EXTRA_STEPS;
         link = link->next) {
        outline->extra_steps += link != chain;
        if (!link->to->parent && is_other_identifiable(key, link->to))
            continue;
        found = true;
        follow(outline, link->to, key, hits);
    }
    return found;
}

static void follow(struct outline *outline, struct entry *entry, const struct node *key, struct hits *hits)
{
    const struct node *next = key->next;
    const bool is_whole = !next || entry->class == CLASS_FILE || entry->class == CLASS_BLOB ||
                          key_class(next) == CLASS_FRAGMENT_REFERENCE;

    if (!is_whole && follow_each(outline, entries_named(outline, entry, key_value(next)), next, hits))
        return;
    /* A shell or an asset may come before the submodel. */
    if (!is_whole && !entry->parent && entry->class != CLASS_SUBMODEL && !key->index &&
        follow_each(outline, starts_of(outline, next), next, hits))
        return;
    hits->items = grow_array(hits->items, &hits->capacity, hits->count + 1, sizeof *hits->items);
    hits->items[hits->count++] = (struct hit){entry, key, is_whole};
}

void resolve(struct outline *outline, const struct node *reference, struct hits *hits)
{
    const struct node *key = node_first(node_list(reference, FIELD_KEYS));

    hits->count = 0;
    if (key && !follow_each(outline, starts_of(outline, key), key, hits) && key->next)
        follow_each(outline, identifiables_of_key(outline, key->next), key->next, hits);
}

struct entry *only_target(const struct hits *hits)
{
    struct entry *target = NULL;

    for (size_t i = 0; i < hits->count; i++) {
        if (hits->items[i].is_whole && target)
            return NULL;
        if (hits->items[i].is_whole)
            target = hits->items[i].entry;
    }
    return target;
}

void reference_add_text(struct buffer *out, const struct node *reference)
{
    node_foreach (key, node_list(reference, FIELD_KEYS))
        buffer_printf(out, "%s%s", key->index ? ", " : "", key_value(key));
}
