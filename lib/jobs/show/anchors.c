#include "jobs/show/anchors.h"

#include "base/hash.h"
#include "doc/elements.h"
#include "jobs/show/overview.h"

#include <inttypes.h>
#include <stdio.h>

static const uint32_t placed = UINT32_C(1) << 31;

static uint64_t key_of_name(uint64_t owner, const char *name)
{
    return hash_bytes(owner, name ? name : "", name ? strlen(name) : 0);
}

uint64_t anchor_key(uint64_t owner, const struct node *referable)
{
    char index[16];

    if (node_is_a(referable, CLASS_IDENTIFIABLE))
        return key_of_name(0, node_text(node_id(referable)));
    if (!node_is_a(node_ancestor(referable, CLASS_REFERABLE), CLASS_SUBMODEL_ELEMENT_LIST))
        return key_of_name(owner, node_field_text(referable, FIELD_ID_SHORT));
    snprintf(index, sizeof index, "%" PRIu32, referable->index);
    return key_of_name(owner, index);
}

static uint32_t collect(struct anchors *anchors, uint64_t owner, const struct node *referable)
{
    const uint64_t key = anchor_key(owner, referable);
    uint32_t *entry = hash_map_at(&anchors->numbers, key);
    const uint32_t number = *entry = *entry ? *entry : ++anchors->count;

    element_foreach (element, referable)
        collect(anchors, key, element);
    return number;
}

void anchors_collect(struct anchors *anchors, const struct node *item)
{
    const uint32_t number = collect(anchors, 0, item);
    const char *asset = item->class == CLASS_ASSET_ADMINISTRATION_SHELL ? global_asset_id(item) : NULL;

    if (asset && !anchor_of_id(anchors, asset))
        *hash_map_at(&anchors->numbers, key_of_name(0, asset)) = number | placed;
}

void anchors_free(struct anchors *anchors)
{
    hash_map_free(&anchors->numbers);
}

void anchors_add_id(struct anchors *anchors, struct buffer *out, uint64_t key)
{
    uint32_t *number = hash_map_at(&anchors->numbers, key);

    if (*number && !(*number & placed))
        buffer_printf(out, " id=\"e%" PRIu32 "\"", *number);
    *number |= placed;
}

uint32_t anchor_of_id(const struct anchors *anchors, const char *id)
{
    return id && *id ? hash_map_get(&anchors->numbers, key_of_name(0, id)) & ~placed : 0;
}

uint32_t anchor_of_reference(const struct anchors *anchors, const struct node *reference)
{
    uint64_t key = 0;

    node_foreach (step, node_list(reference, FIELD_KEYS)) {
        const struct node *type = node_field(step, FIELD_TYPE);
        const char *name = node_field_text(step, FIELD_VALUE);

        /* A fragment lies within the file that the keys so far name. */
        if (key && node_says(type, "FragmentReference"))
            break;
        if (!name || !*name)
            return 0;
        key = key_of_name(node_says(type, "Submodel") ? 0 : key, name);
    }
    return key ? hash_map_get(&anchors->numbers, key) & ~placed : 0;
}
