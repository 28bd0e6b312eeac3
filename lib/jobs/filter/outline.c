#include "jobs/filter/outline.h"

#include "base/text.h"
#include "doc/path.h"

bool is_described(const struct node *node)
{
    const struct field_row *row = node->row;

    if (!row)
        return false;
    if (node->kind == NODE_ARRAY)
        return row->flags & ROW_LIST && node->parent->kind == NODE_OBJECT;
    if (node->kind == NODE_OBJECT)
        return node->class != CLASS_NONE;
    return row->type != TYPE_OBJECT || node->kind == NODE_NULL;
}

bool has_entry(const struct node *node)
{
    return node_is_a(node, CLASS_REFERABLE);
}

bool is_side_field(const struct node *member)
{
    switch (member->field) {
    case FIELD_CATEGORY:
    case FIELD_CONSTRAINTS:
    case FIELD_DESCRIPTION:
    case FIELD_DESCRIPTIONS:
    case FIELD_DISPLAY_NAME:
    case FIELD_EMBEDDED_DATA_SPECIFICATIONS:
    case FIELD_EXTENSIONS:
    case FIELD_QUALIFIERS:
        return has_entry(member->parent);
    default:
        return false;
    }
}

static const char *name_of(const struct node *node)
{
    const char *name = node_field_text(node, FIELD_ID_SHORT);

    return name ? name : "";
}

struct entry *outline_add(struct outline *outline, struct entry *parent, const struct node *node)
{
    struct entry *entry = arena_allocate(&outline->arena, sizeof *entry);
    const char *name = name_of(node);
    const struct node *id = parent ? NULL : node_id(node);

    *entry = (struct entry){.last = entry, .parent = parent, .name = "", .value = "", .class = node->class};
    if (*name)
        entry->name = arena_copy(&outline->arena, name, strlen(name));
    if (node_text(id))
        entry->value = arena_copy(&outline->arena, id->text, id->length);
    if (node_is(node->parent, NODE_ARRAY))
        entry->position = node->index;
    *(outline->last ? &outline->last->next : &outline->first) = entry;
    outline->last = entry;
    return entry;
}

struct entry *outline_take(struct entry **cursor, const struct node *node)
{
    struct entry *entry = *cursor;

    if (!entry || entry->class != node->class || !text_equals(entry->name, name_of(node)))
        return NULL;
    *cursor = entry->next;
    return entry;
}

void outline_link(struct outline *outline, struct entry *from, enum link_kind kind, struct entry *to)
{
    struct link *link = arena_allocate(&outline->arena, sizeof *link);

    *link = (struct link){from->links, to, kind};
    from->links = link;
    to->support += kind == LINK_FRAME;
}

void outline_free(struct outline *outline)
{
    map_free(&outline->by_id);
    map_free(&outline->by_parent);
    map_free(&outline->by_name);
    buffer_free(&outline->key);
    arena_free(&outline->arena);
}

void entry_add_step(struct buffer *path, const struct entry *entry, bool by_name)
{
    const bool is_item = entry_is_a(entry->parent, CLASS_SUBMODEL_ELEMENT_LIST);
    const bool is_named = *entry->name && (!is_item || by_name);

    if (!entry->parent)
        path_enter(path, *entry->name ? entry->name : entry->value, 0);
    else if (path->length || !is_named)
        path_enter(path, is_named ? entry->name : NULL, entry->position);
    else /* so that "*.Price" also matches in a submodel with neither idShort nor id */
        buffer_printf(path, ".%s", entry->name);
}

void entry_add_path(struct buffer *path, const struct entry *entry)
{
    if (entry->parent)
        entry_add_path(path, entry->parent);
    entry_add_step(path, entry, false);
}
