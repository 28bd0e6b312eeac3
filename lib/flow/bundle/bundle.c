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
    const struct donor *donor = bundle->attachments.donor;

    return donor && donor->versions && donor->format == bundle->base.format ? donated(bundle)->models[0]
                                                                            : NULL;
}

static const char *type_of(const struct part *old, const char *otherwise)
{
    return old && media_is_type(old->content_type) ? old->content_type : otherwise;
}

static void free_bundle(struct destination *self)
{
    struct bundle *bundle = (struct bundle *)self;

    writer_discard(self->writer);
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

    if ((bundle->base.options->packs && input_seekable_descriptor(input) < 0) ||
        text_starts_with(name, "/dev/std") || text_starts_with(name, "/dev/fd/") ||
        text_starts_with(name, "/proc/self/fd/"))
        return xstrdup(".");

    char *copy = xstrdup(name);
    char *folder = xstrdup(dirname(copy));

    free(copy);
    return folder;
}

/* A folder that is an extracted package gives the thumbnail and the core properties, unless a used package
   does. */
static void inherit_from_folder(struct bundle *bundle)
{
    const char *folder = bundle->attachments.folder;

    if (string_list_has(&bundle->folders, folder))
        return;
    string_list_add(&bundle->folders, folder);
    if (!bundle->extracted)
        bundle->extracted = donor_of_folder(folder, bundle->base.options->output, bundle->base.notices);
}

static bool use_folder(struct bundle *bundle, const struct input *input, struct error *error)
{
    const struct flow_options *options = bundle->base.options;
    char *path = options->files ? xstrdup(options->files) : folder_of(bundle, input);
    const bool found = attachments_use_folder(&bundle->attachments, path, error);

    free(bundle->place);
    bundle->place = xasprintf("is not a file in %s; put it there%s", quote(path).text,
                              options->packs ? ", or name its folder with --files" : "");
    free(path);
    if (found && options->packs)
        inherit_from_folder(bundle);
    return found;
}

/* Relative paths start at `model`; where that is NULL, at any model part. */
static void use_package(struct bundle *bundle, const struct aasx *aasx, const struct part *model)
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

static const char *new_value(struct destination *self, const struct node *path)
{
    return attachment_of((struct bundle *)self, path)->value;
}

static bool begin(struct destination *self, const struct source *source, const struct document *document,
                  struct error *error)
{
    struct bundle *bundle = (struct bundle *)self;

    if (!self->writer)
        self->writer = destination_new_writer(self, document->versions, self->format);
    if (!source || document->ordinal)
        return true;
    if (!source->aasx && !donated(bundle))
        return use_folder(bundle, source->input, error);
    use_package(bundle, source->aasx ? source->aasx : donated(bundle), source->part);
    return true;
}

static bool attach(struct destination *self, const struct node *path, struct error *error)
{
    struct bundle *bundle = (struct bundle *)self;
    const struct attachment *attachment = attachment_of(bundle, path);
    const enum attachment_state state = attachment->state;

    if (path->parent->field == FIELD_DEFAULT_THUMBNAIL)
        bundle->shell_thumbnail = attachment->name;
    if (state == ATTACHMENT_OUTSIDE) {
        notice(self->notices, SEVERITY_ERROR, "outside-file", path,
               "%s leads out of the folder of attachments; copy the file there if it is to be shipped",
               quote(path->text).text);
        return error_set(error, STATUS_INVALID, "nothing was written: only files within %s are packed",
                         bundle->attachments.folder);
    }
    if (state == ATTACHMENT_BARRED)
        return error_set(error, STATUS_UNUSABLE, "cannot look for %s in %s: %s", quote(path->text).text,
                         bundle->attachments.folder, strerror(EACCES));
    /* Where there was no place to look, the job that hands over the files tells of those that it lacks. */
    if ((state == ATTACHMENT_MISSING || state == ATTACHMENT_NEVER_THERE) && bundle->place)
        notice(self->notices,
               state == ATTACHMENT_MISSING && self->options->packs ? SEVERITY_ERROR : SEVERITY_WARNING,
               rule_catalogue[RULE_MISSING_FILE].name, path, "%s %s", quote(path->text).text, bundle->place);
    return true;
}

static void hand(struct destination *self, const char *value, struct part_content content)
{
    attachments_hand(&((struct bundle *)self)->attachments, value, content);
}

static void drop(struct destination *self, const char *value)
{
    attachments_drop(&((struct bundle *)self)->attachments, value);
}

static bool commit(struct destination *self, enum version version, struct error *error)
{
    struct bundle *bundle = (struct bundle *)self;
    struct package_writer *package = bundle->package;
    const struct string_list *names = &bundle->attachments.names;

    bundle_settle_unnamed_files(bundle);
    package_writer_add(package, bundle->origin_name, type_of(old_origin(bundle), AASX_ORIGIN_TYPE),
                       (struct part_content){.bytes = ""});
    package_writer_add(package, bundle->model_name,
                       type_of(old_model(bundle), model_content_type(bundle->base.format)),
                       model_content(self->writer, version));
    self->writer = NULL;
    relate_parts(package, "/", RELATION_ORIGIN, version, bundle->origin_name);
    relate_parts(package, bundle->origin_name, RELATION_MODEL, version, bundle->model_name);
    for (size_t i = 0; i < names->count; i++)
        relate_parts(package, bundle->model_name, RELATION_ATTACHMENT, version, names->items[i]);
    return bundle_add_extras(bundle, version, error) &&
           package_writer_commit(package, self->options->output, self->options->progress, error);
}

struct destination *bundle_new(struct destination base, struct donor *donor)
{
    static const struct destination_kind kind = {.begin = begin,
                                                 .commit = commit,
                                                 .free = free_bundle,
                                                 .attach = attach,
                                                 .new_value = new_value,
                                                 .hand = hand,
                                                 .drop = drop};
    struct bundle *bundle = xcalloc(1, sizeof *bundle);
    char *model_name = xasprintf("/aasx/data.%s", model_extension(base.format));

    bundle->base = base;
    bundle->base.kind = &kind;
    bundle->attachments.donor = donor->source.aasx ? donor : NULL;
    bundle->package = bundle->attachments.writer = package_writer_new();
    bundle->origin_name = claim_name_of(bundle, old_origin(bundle), AASX_ORIGIN_NAME);
    bundle->model_name = claim_name_of(bundle, old_model(bundle), model_name);
    if (donated(bundle))
        use_package(bundle, donated(bundle), NULL);
    free(model_name);
    return &bundle->base;
}
