#include "flow/bundle/heritage.h"

#include "base/escape.h"
#include "base/memory.h"
#include "flow/common_parts.h"
#include "package/name.h"

#include <stdlib.h>

struct inheriting {
    const struct heir *heir;
    const struct aasx *aasx;
    bool *is_loose; /* by part: it is taken, and no relationship leads to it yet */
};

/* NULL for a part that the new package does not have. */
static const char *new_name(const struct inheriting *job, const struct part *part)
{
    if (part->role == ROLE_MODEL)
        return job->heir->model_name;
    if (part->role == ROLE_ORIGIN)
        return job->heir->origin_name;
    if (part == job->aasx->core_properties && job->heir->properties_name)
        return job->heir->properties_name;
    return attachments_name_of_part(job->heir->attachments, part);
}

static bool is_content(const struct part *part)
{
    return part->role == ROLE_ORPHAN || part->role == ROLE_OTHER || part->role == ROLE_ATTACHMENT ||
           part->role == ROLE_THUMBNAIL || part->role == ROLE_CORE_PROPERTIES;
}

static void take_parts(const struct inheriting *job)
{
    const struct heir *heir = job->heir;
    const struct package *package = job->aasx->package;

    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];

        if (part->role == ROLE_MODEL && part != job->aasx->models[0])
            notice_part(heir->notices, "%s!%s is left out: the new model is all in %s", package->name,
                        part->name, heir->model_name);
        if (!is_content(part) || new_name(job, part))
            continue;
        if (donor_declared_type(heir->attachments->donor, part))
            notice_part(heir->notices, "%s!%s is kept, though the new model does not name it", package->name,
                        part->name);
        /* With their own type, strict readers would parse second or broken core properties too. */
        attachments_take_part(heir->attachments, part,
                              part->role == ROLE_CORE_PROPERTIES ? "application/xml" : NULL);
        job->is_loose[i] = true;
    }
}

/* The others belong to the frame of a package, which is made anew. */
static bool is_inherited(const struct part *source, enum relation relation)
{
    return relation == RELATION_OTHER || relation == RELATION_ATTACHMENT ||
           (relation == RELATION_THUMBNAIL && source && is_content(source));
}

static void keep_link(const struct inheriting *job, const char *source, const struct relationship *old)
{
    const enum relation relation = relation_of(old->type);
    const char *name = old->part ? new_name(job, old->part) : NULL;
    struct package_writer *writer = job->heir->attachments->writer;

    if (!name && (old->part || !old->external || !*old->target)) {
        notice_part(job->heir->notices, "the relationship from %s to %s is left out: there is no such part",
                    source, quote(old->target).text);
        return;
    }

    char *target =
        !name ? xstrdup(old->target)
              : xasprintf("%s%s", name,
                          relation == RELATION_OTHER ? value_fragment(old->target, old->part->path) : "");
    const char *type =
        relation == RELATION_OTHER ? old->type : relation_type_for(relation, job->heir->version);

    if (!package_writer_is_related(writer, source, type, target))
        package_writer_relate(
            writer, source,
            &(struct relationship){.id = old->id, .type = type, .target = target, .external = !name});
    if (name && old->part->role != ROLE_ORPHAN)
        job->is_loose[old->part - job->aasx->package->parts] = false;
    free(target);
}

/* A NULL source is the package itself. */
static void keep_links(const struct inheriting *job, const struct part *source)
{
    const struct relationships *list = source ? &source->relationships : &job->aasx->package->relationships;
    const char *name = source ? new_name(job, source) : "/";

    for (size_t i = 0; name && i < list->count; i++)
        if (*list->items[i].type && is_inherited(source, relation_of(list->items[i].type)))
            keep_link(job, name, &list->items[i]);
}

void inherit_rest(const struct heir *heir)
{
    const struct aasx *aasx = heir->attachments->donor->source.aasx;
    const struct package *package = aasx->package;
    const struct inheriting job = {heir, aasx, xcalloc(package->part_count + 1, sizeof(bool))};

    take_parts(&job);
    keep_links(&job, NULL);
    for (size_t i = 0; i < package->part_count; i++)
        keep_links(&job, &package->parts[i]);
    for (size_t i = 0; i < package->part_count; i++) {
        if (!job.is_loose[i])
            continue;
        notice_part(heir->notices, "nothing refers to %s; it is kept as an attachment",
                    package->parts[i].path);
        relate_parts(heir->attachments->writer, heir->model_name, RELATION_ATTACHMENT, heir->version,
                     new_name(&job, &package->parts[i]));
    }
    free(job.is_loose);
}
