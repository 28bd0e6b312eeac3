/* The relationships of a repacked package: those that were right are kept, and those that lack are added. */
#include "flow/repack/container.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"

#include <stdlib.h>

struct linking {
    struct container *container;
    const char *thumbnail; /* the names that the root must relate, or NULL */
    const char *core_properties;
    struct map related; /* the new names of all targets so far */
    struct map listed;  /* those of them that are led to as models */
    struct map kept;    /* source, type and target of each relationship that was kept */
    struct arena arena;
};

static const char *new_name(const struct linking *linking, const struct part *part)
{
    return part ? container_copy(linking->container, part)->name : "/";
}

/* Whether a relationship of this kind may lead from there to there. */
static bool is_in_place(const struct linking *linking, const struct part *source, enum relation relation,
                        const struct part *target)
{
    const struct container *container = linking->container;
    const char *name = new_name(linking, target);

    switch (relation) {
    case RELATION_ORIGIN:
        return !source && name == container->origin_name;
    case RELATION_MODEL:
        return new_name(linking, source) == container->origin_name && target->role == ROLE_MODEL;
    case RELATION_MODEL_SPLIT:
        return container->version < V3_0 && source && source->role == ROLE_MODEL &&
               target->role == ROLE_MODEL && source != target &&
               map_get(&linking->listed, new_name(linking, source), strlen(new_name(linking, source)));
    case RELATION_THUMBNAIL:
        return source ? source->role != ROLE_ORIGIN && source->role != ROLE_MODEL
                      : name == linking->thumbnail;
    case RELATION_CORE_PROPERTIES:
        return !source && name == linking->core_properties;
    default:
        return true;
    }
}

static char *link_key(struct linking *linking, const char *source, const char *type, const char *target)
{
    return arena_printf(&linking->arena, "%s %s %s", source, type, target);
}

/* False where these two were so related before. */
static bool record(struct linking *linking, const char *source, const char *type, const char *target)
{
    char *key = link_key(linking, source, type, target);

    map_add(&linking->related, target, strlen(target), key);
    if (relation_of(type) == RELATION_MODEL || relation_of(type) == RELATION_MODEL_SPLIT)
        map_add(&linking->listed, target, strlen(target), key);
    return !map_add(&linking->kept, key, strlen(key), key);
}

static void ensure(struct linking *linking, const char *source, enum relation relation, const char *target)
{
    const char *type = relation_type_for(relation, linking->container->version);

    if (target && record(linking, source, type, target))
        package_writer_relate(linking->container->writer, source,
                              &(struct relationship){.type = type, .target = target});
}

static void keep(struct linking *linking, const struct part *source, const struct relationship *old)
{
    const struct container *container = linking->container;
    const enum relation relation = relation_of(old->type);
    const char *source_name = new_name(linking, source);
    const char *target = old->part ? new_name(linking, old->part) : NULL;
    struct relationship new = *old;

    if (relation != RELATION_OTHER)
        new.type = relation_type_for(relation, container->version);
    if (!target) {
        if (old->external && *old->type && *old->target &&
            (relation == RELATION_OTHER || relation == RELATION_ATTACHMENT))
            package_writer_relate(container->writer, source_name, &new);
        else
            notice_part(container->notices,
                        "the relationship from %s to %s is left out: there is no such part", source_name,
                        quote(old->target).text);
        return;
    }
    if (!*old->type || !is_in_place(linking, source, relation, old->part))
        return;
    /* Every reader follows an absolute target, but a signature may rest on a relative one. */
    if (!container->aasx->signature_count || old->liberties || !text_equals(target, old->part->name))
        new.target =
            arena_printf(&linking->arena, "%s%s", target,
                         relation == RELATION_OTHER ? value_fragment(old->target, old->part->path) : "");
    new.external = false;
    if (record(linking, source_name, new.type, target) || relation == RELATION_OTHER)
        package_writer_relate(container->writer, source_name, &new);
}

static void keep_all(struct linking *linking, const struct part *source, const struct relationships *list)
{
    for (size_t i = 0; i < list->count; i++)
        keep(linking, source, &list->items[i]);
}

static bool is_related(const struct linking *linking, const char *name)
{
    return map_get(&linking->related, name, strlen(name)) != NULL;
}

/* In the order in which they were found, so that a split part follows the one that leads to it. */
static void link_models(struct linking *linking)
{
    const struct container *container = linking->container;

    for (size_t i = 0; i < container->aasx->model_count; i++) {
        const struct part *model = container->aasx->models[i];
        const struct copy *copy = container_copy(container, model);

        if (!map_get(&linking->listed, copy->name, strlen(copy->name)))
            ensure(linking, container->origin_name, RELATION_MODEL, copy->name);
        keep_all(linking, model, &model->relationships);
        for (size_t k = 0; k < copy->attachments.count; k++)
            ensure(linking, copy->name, RELATION_ATTACHMENT, copy->attachments.items[k]);
    }
}

/* A part that nothing leads to becomes an attachment of the first model part. */
static void adopt_orphans(struct linking *linking)
{
    const struct container *container = linking->container;
    const struct package *package = container->aasx->package;
    const char *model = new_name(linking, container->aasx->models[0]);

    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];
        const char *name = new_name(linking, part);

        if (name &&
            (!is_related(linking, name) || (part->role == ROLE_ORPHAN && !container->copies[i].is_named))) {
            notice_part(container->notices, "nothing refers to %s; it is kept as an attachment", part->path);
            ensure(linking, model, RELATION_ATTACHMENT, name);
        }
    }
}

void container_relate(struct container *container, const char *thumbnail, const char *core_properties)
{
    const struct package *package = container->aasx->package;
    struct linking linking = {
        .container = container, .thumbnail = thumbnail, .core_properties = core_properties};

    keep_all(&linking, NULL, &package->relationships);
    ensure(&linking, "/", RELATION_ORIGIN, container->origin_name);
    ensure(&linking, "/", RELATION_THUMBNAIL, thumbnail);
    ensure(&linking, "/", RELATION_CORE_PROPERTIES, core_properties);
    for (size_t i = 0; i < package->part_count; i++)
        if (container->copies[i].name && package->parts[i].role != ROLE_MODEL)
            keep_all(&linking, &package->parts[i], &package->parts[i].relationships);
    link_models(&linking);
    adopt_orphans(&linking);
    package_writer_keep_relationships(container->writer, "/", &package->relationships);
    for (size_t i = 0; i < package->part_count; i++)
        if (container->copies[i].name)
            package_writer_keep_relationships(container->writer, container->copies[i].name,
                                              &package->parts[i].relationships);
    map_free(&linking.related);
    map_free(&linking.listed);
    map_free(&linking.kept);
    arena_free(&linking.arena);
}
