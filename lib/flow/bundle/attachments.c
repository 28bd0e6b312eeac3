#include "flow/bundle/attachments.h"

#include "base/memory.h"
#include "base/text.h"
#include "package/beside.h"
#include "package/media.h"
#include "package/name.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define FILES_FOLDER "/aasx/files/"

struct handed_file {
    struct handed_file *earlier;
    struct part_content content; /* the package writer's, once it is stored */
    struct attachment attachment;
};

static void forget_place(struct attachments *attachments)
{
    free(attachments->folder);
    attachments->folder = NULL;
    attachments->aasx = NULL;
    map_free(&attachments->by_value);
    attachments->by_value = (struct map){0};
}

bool attachments_use_folder(struct attachments *attachments, const char *path, struct error *error)
{
    struct stat status;

    forget_place(attachments);
    attachments->folder = realpath(path, NULL);
    if (attachments->folder && stat(attachments->folder, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return true;
        errno = ENOTDIR;
    }
    return error_from_errno(error, "cannot look for attachments in %s", path);
}

void attachments_use_package(struct attachments *attachments, const struct aasx *aasx,
                             const struct part *model)
{
    forget_place(attachments);
    attachments->aasx = aasx;
    attachments->model = model;
}

const char *attachments_name_of_part(const struct attachments *attachments, const struct part *part)
{
    return map_get(&attachments->by_origin, (const char *)&part, sizeof(const struct part *));
}

const char *attachments_name_of_file(const struct attachments *attachments, const char *real_path)
{
    return map_get(&attachments->by_origin, real_path, strlen(real_path));
}

static const char *store(struct attachments *attachments, const char *origin, size_t origin_length,
                         const char *wanted_name, const char *type, struct part_content content)
{
    const char *claimed = claim_portable_name(package_writer_names(attachments->writer), wanted_name);
    char *name = arena_copy(&attachments->arena, claimed, strlen(claimed));

    package_writer_add(attachments->writer, name, type, content);
    map_add(&attachments->by_origin, arena_copy(&attachments->arena, origin, origin_length), origin_length,
            name);
    string_list_add(&attachments->names, name);
    return name;
}

const char *attachments_take_part(struct attachments *attachments, struct part *part, const char *type)
{
    const char *name = attachments_name_of_part(attachments, part);

    return name ? name
                : store(attachments, (const char *)&part, sizeof(struct part *), part->name,
                        media_is_type(type) ? type : part->content_type, (struct part_content){.part = part});
}

static struct attachment stored_as(struct attachments *attachments, const char *name, const char *fragment)
{
    return (struct attachment){.state = ATTACHMENT_STORED,
                               .value = arena_printf(&attachments->arena, "%s%s", name, fragment),
                               .name = name};
}

static struct part *find_part(const struct attachments *attachments, const char *value)
{
    const struct aasx *aasx = attachments->aasx;
    const struct part *first =
        attachments->model || !aasx->model_count ? attachments->model : aasx->models[0];
    struct part *part = package_find(aasx->package, first, value, NULL);

    for (size_t i = 1; !part && !attachments->model && *value != '/' && i < aasx->model_count; i++)
        part = package_find(aasx->package, aasx->models[i], value, NULL);
    /* The old model holds all that a filter may have removed from the new one. */
    return part && part->role != ROLE_MODEL ? part : NULL;
}

static bool is_from_donor(const struct attachments *attachments)
{
    return attachments->donor && attachments->aasx == attachments->donor->source.aasx;
}

/* A donor's part keeps its type, unless the new model declares another one than the old did. */
static const char *type_for(const struct attachments *attachments, const struct part *part,
                            const char *declared)
{
    if (!is_from_donor(attachments) || !declared || !media_is_type(part->content_type) ||
        text_equals(declared, part->content_type))
        return declared;
    return text_equals(declared, donor_declared_type(attachments->donor, part)) ? NULL : declared;
}

static struct attachment take_from_package(struct attachments *attachments, const char *value,
                                           const char *type)
{
    struct part *part = find_part(attachments, value);

    if (!part)
        return (struct attachment){.state = ATTACHMENT_MISSING};

    const char *name = attachments_take_part(attachments, part, type_for(attachments, part, type));
    struct attachment attachment = stored_as(attachments, name, value_fragment(value, part->path));

    attachment.part = part;
    return attachment;
}

/* The part name for a file with this path, which the caller frees. */
static char *wanted_name_for(const char *path)
{
    char *placed =
        part_name_resolve(*path == '/' || text_starts_with(path, "aasx/") ? "/" : FILES_FOLDER, path);
    char *wanted = part_name_from_path(placed);

    free(placed);
    return wanted;
}

static const char *take_file(struct attachments *attachments, const char *path, const char *real,
                             const char *type)
{
    const char *name = attachments_name_of_file(attachments, real);

    if (name)
        return name;

    char *wanted = wanted_name_for(path);

    name = store(attachments, real, strlen(real), wanted, type, (struct part_content){.path = real});
    free(wanted);
    return name;
}

void attachments_hand(struct attachments *attachments, const char *value, struct part_content content)
{
    struct arena *arena = &attachments->arena;
    struct handed_file *file = arena_allocate(arena, sizeof *file);

    if (content.path)
        content.path = arena_copy(arena, content.path, strlen(content.path));
    if (content.bytes)
        content.bytes = arena_copy(arena, content.bytes, (size_t)content.size);
    *file = (struct handed_file){.earlier = attachments->last_handed, .content = content};
    attachments->last_handed = file;
    map_add(&attachments->handed, arena_copy(arena, value, strlen(value)), strlen(value), file);
}

static const struct attachment *take_handed(struct attachments *attachments, struct handed_file *file,
                                            const char *value, const char *type)
{
    if (file->attachment.name)
        return &file->attachment;

    char *path = percent_decode(value);
    char *wanted = wanted_name_for(path);

    file->attachment = stored_as(
        attachments,
        store(attachments, (const char *)&file, sizeof(struct handed_file *), wanted, type, file->content),
        "");
    free(wanted);
    free(path);
    return &file->attachment;
}

void attachments_drop(struct attachments *attachments, const char *value)
{
    struct part *part =
        attachments->aasx && reference_local_path(value) ? find_part(attachments, value) : NULL;

    if (part)
        map_add(&attachments->dropped,
                arena_copy(&attachments->arena, (const char *)&part, sizeof(struct part *)),
                sizeof(struct part *), part);
}

bool attachments_is_dropped(const struct attachments *attachments, const struct part *part)
{
    return map_get(&attachments->dropped, (const char *)&part, sizeof(const struct part *)) != NULL;
}

static struct attachment take_from_folder(struct attachments *attachments, const char *value,
                                          const char *type)
{
    struct attachment attachment = {.state = ATTACHMENT_MISSING};
    char *path = NULL;
    char *real = NULL;
    const enum confinement place =
        beside_find(attachments->folder, reference_local_path(value), &path, &real);

    if (place == FILE_OUTSIDE)
        attachment.state = ATTACHMENT_OUTSIDE;
    if (place == FILE_BARRED)
        attachment.state = ATTACHMENT_BARRED;
    if (place == FILE_INSIDE) {
        attachment =
            stored_as(attachments, take_file(attachments, path, real, type), value_fragment(value, path));
        attachment.path = arena_keep(&attachments->arena, real);
    }
    free(path);
    free(real);
    return attachment;
}

static struct attachment look_up(struct attachments *attachments, const char *value, const char *type)
{
    struct attachment attachment = {.state = ATTACHMENT_MISSING};

    if (attachments->aasx)
        attachment = take_from_package(attachments, value, type);
    else if (attachments->folder)
        attachment = take_from_folder(attachments, value, type);
    if (attachment.state == ATTACHMENT_MISSING && !aasx_value_needs_part(value))
        attachment.state = ATTACHMENT_ELSEWHERE;
    if (attachment.state == ATTACHMENT_MISSING && is_from_donor(attachments) &&
        donor_lacked(attachments->donor, value))
        attachment.state = ATTACHMENT_NEVER_THERE;
    return attachment;
}

const struct attachment *attachments_take(struct attachments *attachments, const char *value,
                                          const char *type)
{
    static const struct attachment elsewhere = {.state = ATTACHMENT_ELSEWHERE};
    const size_t length = strlen(value);
    struct handed_file *handed = map_get(&attachments->handed, value, length);

    if (handed)
        return take_handed(attachments, handed, value, type);
    if (!reference_local_path(value))
        return &elsewhere;

    struct attachment *attachment = map_get(&attachments->by_value, value, length);

    if (!attachment) {
        attachment = arena_allocate(&attachments->arena, sizeof *attachment);
        *attachment = look_up(attachments, value, type);
        map_add(&attachments->by_value, arena_copy(&attachments->arena, value, length), length, attachment);
    }
    return attachment;
}

void attachments_free(struct attachments *attachments)
{
    forget_place(attachments);
    string_list_free(&attachments->names);
    for (const struct handed_file *file = attachments->last_handed; file; file = file->earlier)
        if (!file->attachment.name)
            input_close(file->content.input);
    map_free(&attachments->handed);
    map_free(&attachments->dropped);
    map_free(&attachments->by_origin);
    arena_free(&attachments->arena);
}
