#include "pack/bundle.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/files.h"
#include "opc/media.h"
#include "pack/attachments.h"
#include "pack/extras.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>

struct bundle {
    struct bundle_options options;
    struct notices *notices;
    struct package_writer *package;
    struct writer *model; /* made for the first item, whose schema it needs */
    const char *origin_name;
    const char *model_name;
    struct attachments attachments;
    char *place; /* where files are looked up, for messages */
    const struct aasx **used;
    size_t used_count;
    size_t used_capacity;
};

struct bundle *bundle_new(const struct bundle_options *options, struct notices *notices)
{
    struct bundle *bundle = xcalloc(1, sizeof *bundle);
    char *model_name = xasprintf("/aasx/data.%s", model_extension(options->format));

    bundle->options = *options;
    bundle->notices = notices;
    bundle->package = bundle->attachments.writer = package_writer_new();
    bundle->origin_name = claim_portable_name(package_writer_names(bundle->package), AASX_ORIGIN_NAME);
    bundle->model_name = claim_portable_name(package_writer_names(bundle->package), model_name);
    bundle->place = xstrdup("is not in the package");
    free(model_name);
    return bundle;
}

void bundle_free(struct bundle *bundle)
{
    if (!bundle)
        return;
    writer_discard(bundle->model);
    attachments_free(&bundle->attachments);
    package_writer_free(bundle->package);
    free(bundle->used);
    free(bundle->place);
    free(bundle);
}

/* An inherited descriptor has no folder of its own. Nor has a named pipe, where --files can give one. */
static char *folder_of(const struct bundle *bundle, const struct input *input)
{
    const char *name = input_name(input);

    if ((bundle->options.has_files_option && input_seekable_descriptor(input) < 0) ||
        text_starts_with(name, "/dev/std") || text_starts_with(name, "/dev/fd/") ||
        text_starts_with(name, "/proc/self/fd/"))
        return xstrdup(".");

    char *copy = xstrdup(name);
    char *folder = xstrdup(dirname(copy));

    free(copy);
    return folder;
}

bool bundle_use_folder(struct bundle *bundle, const char *folder, const struct input *input,
                       struct error *error)
{
    char *path = folder ? xstrdup(folder) : folder_of(bundle, input);
    const bool found = attachments_use_folder(&bundle->attachments, path, error);

    free(bundle->place);
    bundle->place = xasprintf("is not a file in %s; put it there%s", quote(path).text,
                              bundle->options.has_files_option ? ", or name its folder with --files" : "");
    free(path);
    return found;
}

void bundle_use_package(struct bundle *bundle, const struct aasx *aasx, const struct part *model)
{
    free(bundle->place);
    bundle->place = xstrdup("is not in the package");
    attachments_use_package(&bundle->attachments, aasx, model);
    if (bundle->used_count && bundle->used[bundle->used_count - 1] == aasx)
        return;
    bundle->used =
        grow_array(bundle->used, &bundle->used_capacity, bundle->used_count + 1, sizeof(struct aasx *));
    bundle->used[bundle->used_count++] = aasx;
}

static const struct attachment *attachment_of(struct bundle *bundle, const struct node *path)
{
    /* A value with U+0000 in it names no file, and must stay as it is for the checker to see. */
    return attachments_take(&bundle->attachments, strlen(path->text) == path->length ? path->text : "",
                            file_declared_type(path));
}

const char *bundle_new_value(struct bundle *bundle, const struct node *path)
{
    return attachment_of(bundle, path)->value;
}

static const char *replace_path(void *context, const struct node *path)
{
    return bundle_new_value(context, path);
}

static void on_loss(void *context, const struct node *node, const char *reason)
{
    notice_loss(((struct bundle *)context)->notices, node, reason);
}

static struct writer *model_writer(struct bundle *bundle, version_set versions)
{
    const struct write_options options = {bundle->options.format, MODEL_INDENT, bundle,
                                          replace_path,           on_loss,      MODEL_INDENT_LIMIT};

    if (!bundle->model)
        bundle->model = writer_new(versions, &options);
    return bundle->model;
}

bool bundle_add(struct bundle *bundle, const struct node *item, version_set versions, struct error *error)
{
    for (const struct node *path = item; (path = file_path_after(path, item));) {
        const enum attachment_state state = attachment_of(bundle, path)->state;

        if (state == ATTACHMENT_OUTSIDE) {
            notice(bundle->notices, SEVERITY_ERROR, "outside-file", path,
                   "%s leads out of the folder of attachments; copy the file there if it is to be shipped",
                   quote(path->text).text);
            return error_set(error, STATUS_INVALID, "nothing was written: only files within %s are packed",
                             bundle->attachments.folder);
        }
        if (state == ATTACHMENT_BARRED)
            return error_set(error, STATUS_UNUSABLE, "cannot look for %s in %s: %s", quote(path->text).text,
                             bundle->attachments.folder, strerror(EACCES));
        if (state == ATTACHMENT_MISSING)
            notice(bundle->notices, bundle->options.missing_is_error ? SEVERITY_ERROR : SEVERITY_WARNING,
                   rule_catalogue[RULE_MISSING_FILE].name, path, "%s %s", quote(path->text).text,
                   bundle->place);
    }
    return writer_add(model_writer(bundle, versions), item, error);
}

void bundle_add_rest(struct bundle *bundle, const struct node *root, version_set versions)
{
    writer_add_rest(model_writer(bundle, versions), root);
}

static bool is_attached_to_model(const struct aasx *aasx, const struct part *part)
{
    for (size_t i = 0; i < aasx->model_count; i++)
        for (size_t k = 0; k < aasx->models[i]->relationships.count; k++)
            if (aasx->models[i]->relationships.items[k].part == part &&
                relation_of(aasx->models[i]->relationships.items[k].type) == RELATION_ATTACHMENT)
                return true;
    return false;
}

/* The old thumbnail stays, unless it was an attachment too and the model no longer names it. */
static struct part *inherited_thumbnail(const struct bundle *bundle)
{
    const struct aasx *first = bundle->used_count && !bundle->options.thumbnail ? bundle->used[0] : NULL;
    struct part *part = first ? first->thumbnail : NULL;

    if (!part || part->role != ROLE_THUMBNAIL ||
        (bundle->options.omit_extras && !attachments_name_of_part(&bundle->attachments, part)))
        return NULL;
    return bundle->options.keep_unnamed_files || attachments_name_of_part(&bundle->attachments, part) ||
                   !is_attached_to_model(first, part)
               ? part
               : NULL;
}

static void settle_unnamed_files(struct bundle *bundle, const struct aasx *aasx, const struct part *thumbnail)
{
    const struct package *package = aasx->package;

    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        const bool is_file = part->role == ROLE_ORPHAN || part->role == ROLE_OTHER ||
                             part->role == ROLE_ATTACHMENT || part->role == ROLE_THUMBNAIL;

        if (!is_file || part == thumbnail || attachments_name_of_part(&bundle->attachments, part))
            continue;
        if (bundle->options.keep_unnamed_files && part->role != ROLE_THUMBNAIL)
            attachments_take_part(&bundle->attachments, part, NULL);
        else
            notice_part(bundle->notices, "%s!%s is left out: the new model does not name it", package->name,
                        part->name);
    }
    if (aasx->signature_count)
        bundle->notices->note("warning: %s is signed, and the new package is not; sign it with aasx-sign",
                              package->name);
}

/* A thumbnail that is an attachment too is stored once. */
static const char *add_thumbnail(struct bundle *bundle, struct error *error)
{
    char *real = realpath(bundle->options.thumbnail, NULL);
    const char *name = real ? attachments_name_of_file(&bundle->attachments, real) : NULL;

    free(real);
    return name ? name : add_thumbnail_file(bundle->package, bundle->options.thumbnail, error);
}

/* Core properties that cannot be read are no reason to refuse the model. *part is NULL then. */
static bool inherit_properties(const struct bundle *bundle, struct part **part, struct error *error)
{
    struct part *old =
        bundle->used_count && !bundle->options.omit_extras ? bundle->used[0]->core_properties : NULL;
    struct core_properties_fault fault;

    *part = NULL;
    if (!old || old->role != ROLE_CORE_PROPERTIES)
        return true;
    if (!core_properties_inspect(old, &fault, error)) {
        if (error->status != STATUS_INVALID)
            return false;
        bundle->notices->note("warning: %s!%s is left out: %s", old->package->name, old->name,
                              error->message);
        return true;
    }
    if (*fault.text)
        bundle->notices->note("%s!%s is rewritten, since %s", old->package->name, old->name, fault.text);
    *part = old;
    return true;
}

static bool add_root_parts(struct bundle *bundle, struct part *thumbnail, enum version version,
                           struct error *error)
{
    struct part *old_properties;
    const char *name;

    if (bundle->options.thumbnail || thumbnail) {
        name = thumbnail
                   ? attachments_take_part(&bundle->attachments, thumbnail, aasx_thumbnail_type(thumbnail))
                   : add_thumbnail(bundle, error);
        if (!name)
            return false;
        relate_parts(bundle->package, "/", RELATION_THUMBNAIL, version, name);
    }
    if (!inherit_properties(bundle, &old_properties, error))
        return false;
    if (old_properties || core_properties_given(&bundle->options.properties)) {
        name = add_core_properties(bundle->package, NULL, &bundle->options.properties, old_properties, error);
        if (!name)
            return false;
        relate_parts(bundle->package, "/", RELATION_CORE_PROPERTIES, version, name);
    }
    return true;
}

bool bundle_write(struct bundle *bundle, enum version version, const char *path, struct progress *progress,
                  struct error *error)
{
    struct package_writer *package = bundle->package;
    struct part *thumbnail = inherited_thumbnail(bundle);
    const struct string_list *names = &bundle->attachments.names;

    for (size_t i = 0; i < bundle->used_count; i++)
        settle_unnamed_files(bundle, bundle->used[i], thumbnail);
    package_writer_add(package, bundle->origin_name, AASX_ORIGIN_TYPE, (struct part_content){.bytes = ""});
    package_writer_add(package, bundle->model_name, model_content_type(bundle->options.format),
                       model_content(model_writer(bundle, (version_set)version), version));
    bundle->model = NULL;
    relate_parts(package, "/", RELATION_ORIGIN, version, bundle->origin_name);
    relate_parts(package, bundle->origin_name, RELATION_MODEL, version, bundle->model_name);
    for (size_t i = 0; i < names->count; i++)
        relate_parts(package, bundle->model_name, RELATION_ATTACHMENT, version, names->items[i]);
    return add_root_parts(bundle, thumbnail, version, error) &&
           package_writer_commit(package, path, progress, error);
}
