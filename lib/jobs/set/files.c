#include "jobs/set/files.h"

#include "base/escape.h"
#include "base/hash.h"
#include "doc/files.h"
#include "jobs/set/requests.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>
#include <sys/stat.h>

static struct part *part_named(const struct set_job *job, const char *value)
{
    const struct source *source = job->flow.source;

    return value && source->aasx ? package_find(source->aasx->package, source->part, value, NULL) : NULL;
}

void files_count(struct set_job *job, const struct node *item)
{
    for (const struct node *path = item; job->namings && (path = file_path_after(path, item));) {
        const struct part *part = part_named(job, path->text);

        if (part)
            job->namings[part_index(part)]++;
    }
}

static const char *base_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* A new edition of a file takes the place of the old one, unless another File shares that. */
static const char *choose_part_name(struct set_job *job, const char *file, const char *old_value)
{
    const struct part *old = job->amends_package ? part_named(job, old_value) : NULL;

    if (old && old->role == ROLE_ATTACHMENT && job->namings[part_index(old)] == 1 &&
        text_equals(base_name(old->path), base_name(file)) && !part_name_fault(old->name))
        return old->name;

    char *wanted = part_name_from_path(arena_printf(&job->arena, "aasx/files/%s", base_name(file)));
    const char *name = claim_portable_name(&job->part_names, wanted);

    free(wanted);
    return name;
}

static bool is_regular_file(const char *file, struct error *error)
{
    struct stat status;

    if (stat(file, &status) != 0)
        return error_from_errno(error, "cannot read %s", file);
    return S_ISREG(status.st_mode) ||
           error_set(error, STATUS_UNUSABLE, "%s cannot be attached: it is not a regular file", file);
}

bool files_attach(struct set_job *job, struct request *request, struct node *node, const char *steps,
                  struct error *error)
{
    const char *file = request->chosen->text;
    const bool is_thumbnail =
        *steps ? text_ends_with(steps, ".defaultThumbnail") : node->class == CLASS_RESOURCE;
    const char *old_value = *steps ? NULL : node_field_text(node, is_thumbnail ? FIELD_PATH : FIELD_VALUE);
    const char *type = media_type_guess(file);

    if (!is_thumbnail && (node->class != CLASS_FILE || *steps))
        return error_set(error, STATUS_INVALID, "only a File or a defaultThumbnail can take a file");
    if (!is_regular_file(file, error))
        return false;
    if (!request->part_name)
        request->part_name = choose_part_name(job, file, old_value);

    /* Where the extension says nothing, the model may know better. */
    const bool keeps_type = text_equals(type, UNKNOWN_MEDIA_TYPE) && old_value &&
                            text_equals(part_extension(old_value), part_extension(file));

    if (!assign_text(&job->assigner, node, is_thumbnail ? arena_printf(&job->arena, "%s.path", steps) : "",
                     request->part_name, error) ||
        (!keeps_type &&
         !assign_text(&job->assigner, node, arena_printf(&job->arena, "%s.contentType", steps), type, error)))
        return false;
    if (old_value)
        flow_drop_file(&job->flow, old_value);
    flow_hand_file(&job->flow, request->part_name, (struct part_content){.path = file});
    return true;
}

void files_drop(struct set_job *job, const struct node *node)
{
    if (node_text(node) && node->row && node->row->type == TYPE_PATH)
        flow_drop_file(&job->flow, node->text);
    for (const struct node *path = node; (path = file_path_after(path, node));)
        flow_drop_file(&job->flow, path->text);
}

/* Of the value, and of the element that has it. */
static uint64_t naming_hash(const struct node *path)
{
    return hash_bytes((uintptr_t)path->parent, path->text, path->length);
}

void files_remember(struct set_job *job, const struct node *item, struct hash_map *known)
{
    for (const struct node *path = item; job->amends_package && (path = file_path_after(path, item));)
        *hash_map_at(known, naming_hash(path)) = 1;
}

void files_check_new(struct set_job *job, const struct node *item, const struct hash_map *known)
{
    for (const struct node *path = item; job->amends_package && (path = file_path_after(path, item));) {
        struct part *part = part_named(job, path->text);
        struct buffer place = {0};

        if (hash_map_get(known, naming_hash(path)))
            continue;
        if (part) {
            flow_hand_file(&job->flow, path->text, (struct part_content){.part = part});
        } else if (aasx_value_needs_part(path->text) && !job->options->flow.force) {
            path_add(&place, path->parent);
            refuse(job, NULL, buffer_text(&place),
                   arena_printf(&job->arena, "%s is not in the package; put it there with --attach",
                                quote(path->text).text));
            buffer_free(&place);
        }
    }
}
