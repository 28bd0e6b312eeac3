#include "jobs/set/removal.h"

#include "base/hash.h"
#include "doc/edit.h"

static uint64_t hash_of(const struct node *node)
{
    const uintptr_t address = (uintptr_t)node;

    return hash_bytes(0, &address, sizeof address);
}

void removal_add(struct removal *removal, const struct node *node)
{
    const bool is_variable = node->field == FIELD_VALUE && node->parent->class == CLASS_OPERATION_VARIABLE &&
                             !node_is_a(node->parent, CLASS_REFERABLE);

    *hash_map_at(&removal->doomed, hash_of(is_variable ? node->parent : node)) = 1;
}

static bool stays(void *context, struct node *node)
{
    const struct removal *removal = context;

    if (hash_map_get(&removal->doomed, hash_of(node)))
        return false;
    if (!node_first(node))
        return true;
    edit_filter(node, stays, context);
    return node->first || node->kind != NODE_ARRAY || !node->row || node->row->required;
}

bool removal_finish(struct removal *removal, struct node *item)
{
    if (!removal->doomed.count)
        return true;

    const bool item_stays = stays(removal, item);

    edit_renumber(item);
    hash_map_free(&removal->doomed);
    *removal = (struct removal){0};
    return item_stays;
}
