#include "jobs/server/cargo.h"

#include "doc/content.h"
#include "doc/edit.h"

#include <stdlib.h>

void cargo_free(struct cargo *cargo)
{
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        map_free(&cargo->by_id[kind]);
    free(cargo->parcels);
    arena_free(&cargo->arena);
}

void parcel_visit_holders(struct parcel *parcel, struct node *tree, struct arena *trees,
                          void (*visit)(void *context, struct enclosure *enclosure, struct node *holder),
                          void *context)
{
    struct map by_place = {0};

    for (struct enclosure *enclosure = parcel->enclosures; enclosure; enclosure = enclosure->next)
        map_add(&by_place, enclosure->place, strlen(enclosure->place), enclosure);
    for (const struct node *node = tree; parcel->enclosures && (node = node_following(node, tree));) {
        if (!node_first(node) || !(node_is_a(node, CLASS_FILE) || node->field == FIELD_DEFAULT_THUMBNAIL))
            continue;

        const char *place = file_place(trees, node->first);
        struct enclosure *enclosure = map_get(&by_place, place, strlen(place));

        if (enclosure)
            visit(context, enclosure, node->first->parent);
    }
    map_free(&by_place);
}

static void take_out_choices(void *values, struct enclosure *enclosure, struct node *holder)
{
    struct node *path = edit_field(holder, path_field_of(enclosure->parcel));

    if (values && node_text(path) && path->length)
        enclosure->servers_value = arena_keep(values, path->text);
    edit_remove(path);
    if (!enclosure->declares_type)
        edit_remove(edit_field(holder, FIELD_CONTENT_TYPE));
}

uint64_t parcel_digest_of(struct parcel *parcel, struct node *tree, struct arena *trees, struct arena *values)
{
    for (struct enclosure *enclosure = parcel->enclosures; values && enclosure; enclosure = enclosure->next)
        enclosure->servers_value = NULL;
    parcel_visit_holders(parcel, tree, trees, take_out_choices, values);
    return content_digest(tree, &(struct content_rules){0});
}
