#include "flow/bundle/bundle.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/files.h"
#include "flow/bundle/parts.h"
#include "flow/common_parts.h"
#include "package/media.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>

/* The donor's parts that the new origin and the new model stand in for, or NULL. */
static const struct part *old_origin(const struct bundle *bundle)
{
    const struct part *origin = donated(bundle) ? donated(bundle)->origin : NULL;

    return origin && origin->role == ROLE_ORIGIN ? origin : NULL;
}

static const struct part *old_model(const struct bundle *bundle)
{
    const struct donor *donor = bundle->options.donor;

    return donor && donor->versions && donor->format == bundle->options.format ? donated(bundle)->models[0]
                                                                               : NULL;
}

static const char *type_of(const struct part *old, const char *otherwise)
{
    return old && media_is_type(old->content_type) ? old->content_type : otherwise;
}

struct bundle *bundle_new(const struct bundle_options *options, struct notices *notices)
{
    struct bundle *bundle = xcalloc(1, sizeof *bundle);
    char *model_name = xasprintf("/aasx/data.%s", model_extension(options->format));

    bundle->options = *options;
    bundle->notices = notices;
    bundle->package = bundle->attachments.writer = package_writer_new();
    bundle->origin_name = claim_name_of(bundle, old_origin(bundle), AASX_ORIGIN_NAME);
    bundle->model_name = claim_name_of(bundle, old_model(bundle), model_name);
    bundle->place = xstrdup("is not in the package");
    bundle->attachments.donor = options->donor;
    if (donated(bundle))
        bundle_use_package(bundle, donated(bundle), NULL);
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
    aasx_close(bundle->extracted);
    string_list_free(&bundle->folders);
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

void bundle_inherit_from_folder(struct bundle *bundle, const char *output)
{
    const char *folder = bundle->attachments.folder;

    if (string_list_has(&bundle->folders, folder))
        return;
    string_list_add(&bundle->folders, folder);
    if (!bundle->extracted)
        bundle->extracted = donor_of_folder(folder, output, bundle->notices);
}

void bundle_use_package(struct bundle *bundle, const struct aasx *aasx, const struct part *model)
{
    free(bundle->place);
    bundle->place =
        xstrdup(aasx == donated(bundle)
                    ? "is not in the package of --files; to add a file, extract that with aasx-unpack -C"
                    : "is not in the package");
    attachments_use_package(&bundle->attachments, aasx, model);
    if (bundle->used_count && (bundle->used[bundle->used_count - 1] == aasx || bundle->used[0] == aasx))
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
    bundle->shell_count += node_is_a(item, CLASS_ASSET_ADMINISTRATION_SHELL);
    for (const struct node *path = item; (path = file_path_after(path, item));) {
        const struct attachment *attachment = attachment_of(bundle, path);
        const enum attachment_state state = attachment->state;

        if (path->parent->field == FIELD_DEFAULT_THUMBNAIL)
            bundle->shell_thumbnail = attachment->name;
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
        if (state == ATTACHMENT_MISSING || state == ATTACHMENT_NEVER_THERE)
            notice(bundle->notices,
                   state == ATTACHMENT_MISSING && bundle->options.missing_is_error ? SEVERITY_ERROR
                                                                                   : SEVERITY_WARNING,
                   rule_catalogue[RULE_MISSING_FILE].name, path, "%s %s", quote(path->text).text,
                   bundle->place);
    }
    return writer_add(model_writer(bundle, versions), item, error);
}

void bundle_add_rest(struct bundle *bundle, const struct node *root, version_set versions)
{
    writer_add_rest(model_writer(bundle, versions), root);
}

bool bundle_write(struct bundle *bundle, enum version version, const char *path, struct progress *progress,
                  struct error *error)
{
    struct package_writer *package = bundle->package;
    const struct string_list *names = &bundle->attachments.names;

    bundle_settle_unnamed_files(bundle);
    package_writer_add(package, bundle->origin_name, type_of(old_origin(bundle), AASX_ORIGIN_TYPE),
                       (struct part_content){.bytes = ""});
    package_writer_add(package, bundle->model_name,
                       type_of(old_model(bundle), model_content_type(bundle->options.format)),
                       model_content(model_writer(bundle, (version_set)version), version));
    bundle->model = NULL;
    relate_parts(package, "/", RELATION_ORIGIN, version, bundle->origin_name);
    relate_parts(package, bundle->origin_name, RELATION_MODEL, version, bundle->model_name);
    for (size_t i = 0; i < names->count; i++)
        relate_parts(package, bundle->model_name, RELATION_ATTACHMENT, version, names->items[i]);
    return bundle_add_extras(bundle, version, error) && package_writer_commit(package, path, progress, error);
}
