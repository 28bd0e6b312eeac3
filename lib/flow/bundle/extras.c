/* What a new package has beside its model and the files that the model names. */
#include "flow/bundle/parts.h"

#include "base/memory.h"
#include "flow/bundle/heritage.h"
#include "flow/common_parts.h"
#include "package/media.h"

#include <stdlib.h>

static bool is_attached_to_model(const struct aasx *aasx, const struct part *part)
{
    for (size_t i = 0; i < aasx->model_count; i++)
        for (size_t k = 0; k < aasx->models[i]->relationships.count; k++)
            if (aasx->models[i]->relationships.items[k].part == part &&
                relation_of(aasx->models[i]->relationships.items[k].type) == RELATION_ATTACHMENT)
                return true;
    return false;
}

/* The package that gives the thumbnail and the core properties, or NULL. */
static const struct aasx *first_package(const struct bundle *bundle)
{
    return bundle->used_count ? bundle->used[0] : bundle->extracted;
}

/* The old thumbnail stays, unless it was an attachment too and the model no longer names it. */
static struct part *inherited_thumbnail(const struct bundle *bundle)
{
    const struct aasx *first = bundle->base.options->thumbnail ? NULL : first_package(bundle);
    struct part *part = first ? first->thumbnail : NULL;

    if (!part || part->role != ROLE_THUMBNAIL ||
        (bundle->base.options->omits_extras && !attachments_name_of_part(&bundle->attachments, part)))
        return NULL;
    return !bundle->base.options->drops_unnamed_files ||
                   attachments_name_of_part(&bundle->attachments, part) || !is_attached_to_model(first, part)
               ? part
               : NULL;
}

static const char *name_of_file(const struct bundle *bundle, const char *path)
{
    char *real = realpath(path, NULL);
    const char *name = real ? attachments_name_of_file(&bundle->attachments, real) : NULL;

    free(real);
    return name;
}

/* Its name in the new package, or NULL. The attachments of an extracted package were taken as files. */
static const char *stored_name(const struct bundle *bundle, const struct part *part)
{
    if (part->package->archive)
        return attachments_name_of_part(&bundle->attachments, part);

    char *path = xasprintf("%s/%s", part->package->name, part->path);
    const char *name = name_of_file(bundle, path);

    free(path);
    return name;
}

static void settle_unnamed_files(struct bundle *bundle, const struct aasx *aasx, const struct part *thumbnail)
{
    const struct package *package = aasx->package;

    for (size_t i = 0; aasx != donated(bundle) && i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        const bool is_file = part->role == ROLE_ORPHAN || part->role == ROLE_OTHER ||
                             part->role == ROLE_ATTACHMENT || part->role == ROLE_THUMBNAIL;

        /* A folder may hold anything beside the package. */
        if (!is_file || part == thumbnail || stored_name(bundle, part) ||
            attachments_is_dropped(&bundle->attachments, part) ||
            (aasx == bundle->extracted && part->role == ROLE_ORPHAN))
            continue;
        if (!bundle->base.options->drops_unnamed_files && part->role != ROLE_THUMBNAIL &&
            aasx != bundle->extracted)
            attachments_take_part(&bundle->attachments, part, NULL);
        else
            notice_part(bundle->base.notices, "%s!%s is left out: the new model does not name it",
                        package->name, part->name);
    }
    if (aasx->signature_count)
        bundle->base.notices->note(
            "warning: %s is signed, and the new package is not; sign it with aasx-sign", package->name);
}

void bundle_settle_unnamed_files(struct bundle *bundle)
{
    const struct part *thumbnail = inherited_thumbnail(bundle);

    for (size_t i = 0; i < bundle->used_count; i++)
        settle_unnamed_files(bundle, bundle->used[i], thumbnail);
    if (bundle->extracted)
        settle_unnamed_files(bundle, bundle->extracted, thumbnail);
}

static const char *thumbnail_of_only_shell(const struct bundle *bundle)
{
    const char *name = bundle->base.options->packs && !donated(bundle) && bundle->base.shell_count == 1
                           ? bundle->shell_thumbnail
                           : NULL;
    const char *type = name ? package_writer_type_of(bundle->package, name) : NULL;

    return type && media_is_image_type(type) ? name : NULL;
}

/* A thumbnail that is an attachment too is stored once. */
static bool add_thumbnail(struct bundle *bundle, struct part *inherited, enum version version,
                          struct error *error)
{
    const char *file = bundle->base.options->thumbnail;
    const char *name = file        ? name_of_file(bundle, file)
                       : inherited ? stored_name(bundle, inherited)
                                   : thumbnail_of_only_shell(bundle);

    if (!name && file && !(name = add_thumbnail_file(bundle->package, file, error)))
        return false;
    if (!name && inherited)
        name = attachments_take_part(&bundle->attachments, inherited, aasx_thumbnail_type(inherited));
    if (name)
        relate_parts(bundle->package, "/", RELATION_THUMBNAIL, version, name);
    return true;
}

/* Core properties that cannot be read are no reason to refuse the model. *part is NULL then. */
static bool inherit_properties(const struct bundle *bundle, struct part **part, bool *is_faulty,
                               struct error *error)
{
    struct part *old = first_package(bundle) && !bundle->base.options->omits_extras
                           ? first_package(bundle)->core_properties
                           : NULL;
    struct core_properties_fault fault;

    *part = NULL;
    if (!old || old->role != ROLE_CORE_PROPERTIES)
        return true;
    if (!core_properties_inspect(old, &fault, error)) {
        if (error->status != STATUS_INVALID)
            return false;
        bundle->base.notices->note("warning: %s!%s is left out: %s", old->package->name, old->name,
                                   error->message);
        return true;
    }
    *is_faulty = *fault.text != '\0';
    if (*is_faulty)
        bundle->base.notices->note("%s!%s is rewritten, since %s", old->package->name, old->name, fault.text);
    *part = old;
    return true;
}

/* A donor's keep their name, and their bytes where nothing has to change. *name is NULL where there are none.
 */
static bool add_properties(struct bundle *bundle, enum version version, const char **name,
                           struct error *error)
{
    const struct core_properties *given = &bundle->base.options->properties;
    struct part *old;
    bool is_faulty = false;

    *name = NULL;
    if (!inherit_properties(bundle, &old, &is_faulty, error))
        return false;
    if (!old && !core_properties_given(given))
        return true;
    if (old && donated(bundle))
        *name = claim_name_of(bundle, old, CORE_PROPERTIES_NAME);
    if (*name && !is_faulty && !core_properties_given(given))
        package_writer_add(bundle->package, *name, CORE_PROPERTIES_TYPE, (struct part_content){.part = old});
    else if (!(*name = add_core_properties(bundle->package, *name, given, old, error)))
        return false;
    relate_parts(bundle->package, "/", RELATION_CORE_PROPERTIES, version, *name);
    return true;
}

bool bundle_add_extras(struct bundle *bundle, enum version version, struct error *error)
{
    struct heir heir = {.attachments = &bundle->attachments,
                        .notices = bundle->base.notices,
                        .version = version,
                        .origin_name = bundle->origin_name,
                        .model_name = bundle->model_name};

    if (!add_thumbnail(bundle, inherited_thumbnail(bundle), version, error) ||
        !add_properties(bundle, version, &heir.properties_name, error))
        return false;
    if (donated(bundle))
        inherit_rest(&heir);
    return true;
}
