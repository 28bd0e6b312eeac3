#include "package/aasx.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>

#define AASX_TYPE(name)                                                                                      \
    "http://admin-shell.io/aasx/relationships/" name, "http://www.admin-shell.io/aasx/relationships/" name
#define OPC_TYPE(name) "http://schemas.openxmlformats.org/package/2006/relationships/" name, NULL

static const struct {
    const char *type;
    const char *type_with_www;
    enum part_role target_role;
} relations[] = {
    [RELATION_OTHER] = {NULL, NULL, ROLE_OTHER},
    [RELATION_ORIGIN] = {AASX_TYPE("aasx-origin"), ROLE_ORIGIN},
    [RELATION_MODEL] = {AASX_TYPE("aas-spec"), ROLE_MODEL},
    [RELATION_MODEL_SPLIT] = {AASX_TYPE("aas-spec-split"), ROLE_MODEL},
    [RELATION_ATTACHMENT] = {AASX_TYPE("aas-suppl"), ROLE_ATTACHMENT},
    [RELATION_THUMBNAIL] = {OPC_TYPE("metadata/thumbnail"), ROLE_THUMBNAIL},
    [RELATION_CORE_PROPERTIES] = {OPC_TYPE("metadata/core-properties"), ROLE_CORE_PROPERTIES},
    [RELATION_SIGNATURE_ORIGIN] = {OPC_TYPE("digital-signature/origin"), ROLE_SIGNATURE_ORIGIN},
    [RELATION_SIGNATURE] = {OPC_TYPE("digital-signature/signature"), ROLE_SIGNATURE},
    [RELATION_CERTIFICATE] = {OPC_TYPE("digital-signature/certificate"), ROLE_CERTIFICATE},
};

enum relation relation_of(const char *type)
{
    for (size_t i = 0; i < COUNT_OF(relations); i++)
        if (text_equals(type, relations[i].type) || text_equals(type, relations[i].type_with_www))
            return (enum relation)i;
    return RELATION_OTHER;
}

const char *relation_type(enum relation relation, bool with_www)
{
    const char *old_form = relations[relation].type_with_www;

    return with_www && old_form ? old_form : relations[relation].type;
}

const char *part_role_name(enum part_role role)
{
    static const char *const names[] = {
        [ROLE_ORPHAN] = "orphan",
        [ROLE_CONTENT_TYPES] = "content-types",
        [ROLE_RELATIONSHIPS] = "relationships",
        [ROLE_OTHER] = "other",
        [ROLE_ATTACHMENT] = "attachment",
        [ROLE_THUMBNAIL] = "thumbnail",
        [ROLE_CORE_PROPERTIES] = "core-properties",
        [ROLE_SIGNATURE_ORIGIN] = "signature-origin",
        [ROLE_SIGNATURE] = "signature",
        [ROLE_CERTIFICATE] = "certificate",
        [ROLE_ORIGIN] = "origin",
        [ROLE_MODEL] = "model",
    };

    return names[role];
}

const char *aasx_required_type(enum part_role role)
{
    return role == ROLE_RELATIONSHIPS     ? RELATIONSHIPS_TYPE
           : role == ROLE_CORE_PROPERTIES ? CORE_PROPERTIES_TYPE
                                          : NULL;
}

const char *aasx_thumbnail_type(const struct part *part)
{
    const char *type = part->content_type;

    return type && media_is_image_type(type) ? type : media_type_guess(part->name);
}

bool aasx_is_origin_text(const char *text, size_t length)
{
    static const char allowed[] = "Intentionally empty.";
    const size_t longest = sizeof allowed - 1;
    const char *start = text_trim(text, &length);

    return !length || ((length == longest || length == longest - 1) && memcmp(start, allowed, length) == 0);
}

/* A part with several roles keeps the one that comes last in enum part_role. */
static void assign_role(struct aasx *aasx, struct part *part, enum part_role role)
{
    if (role == ROLE_ORIGIN && !aasx->origin)
        aasx->origin = part;
    if (role == ROLE_THUMBNAIL && !aasx->thumbnail)
        aasx->thumbnail = part;
    if (role == ROLE_CORE_PROPERTIES && !aasx->core_properties)
        aasx->core_properties = part;
    if (role <= part->role)
        return;
    if (role == ROLE_MODEL)
        aasx->models[aasx->model_count++] = part;
    aasx->signature_count += role == ROLE_SIGNATURE;
    part->role = role;
}

struct aasx *aasx_survey(struct package *package)
{
    if (!package)
        return NULL;

    struct aasx *aasx = xcalloc(1, sizeof *aasx);
    const struct relationships **queue = xcalloc(package->part_count + 1, sizeof(struct relationships *));
    size_t queued = 0;

    aasx->package = package;
    aasx->models = xcalloc(package->part_count + 1, sizeof(struct part *));
    queue[queued++] = &package->relationships;
    for (size_t next = 0; next < queued; next++)
        for (size_t i = 0; i < queue[next]->count; i++) {
            const struct relationship *relationship = &queue[next]->items[i];
            struct part *part = relationship->part;

            if (!part || part->role == ROLE_CONTENT_TYPES || part->role == ROLE_RELATIONSHIPS)
                continue;
            if (part->role == ROLE_ORPHAN)
                queue[queued++] = &part->relationships;
            assign_role(aasx, part, relations[relation_of(relationship->type)].target_role);
        }
    free(queue);
    return aasx;
}

void aasx_close(struct aasx *aasx)
{
    if (!aasx)
        return;
    package_close(aasx->package);
    free(aasx->models);
    free(aasx);
}

static bool explain_broken_link(const struct package *package, const struct relationships *list,
                                enum relation relation, struct error *error)
{
    const char *wanted = strrchr(relation_type(relation, false), '/') + 1;

    if (list->file && list->file->fault)
        return error_set(error, STATUS_INVALID, "%s has no model: %s cannot be read: %s", package->name,
                         list->file->name, list->file->fault);
    for (size_t i = 0; i < list->count; i++)
        if (relation_of(list->items[i].type) == relation)
            return error_set(error, STATUS_INVALID,
                             "%s has no model: the %s relationship leads to %s, which is not in the package",
                             package->name, wanted, quote(list->items[i].target).text);
    return error_set(error, STATUS_INVALID, "%s has no model: %s has no %s relationship%s", package->name,
                     relation == RELATION_ORIGIN ? "/_rels/.rels" : "the origin part", wanted,
                     relation == RELATION_ORIGIN ? ", so it is not an AASX package" : "");
}

bool aasx_require_model(const struct aasx *aasx, struct error *error)
{
    const struct package *package = aasx->package;

    if (aasx->model_count)
        return true;
    return aasx->origin ? explain_broken_link(package, &aasx->origin->relationships, RELATION_MODEL, error)
                        : explain_broken_link(package, &package->relationships, RELATION_ORIGIN, error);
}

struct input *aasx_open_model(struct part *part, struct error *error)
{
    struct input *input = part_open(part, error);
    size_t length;
    const char *start = input ? input_peek(input, MEDIA_SNIFF_SIZE, &length, error) : NULL;

    if (start && !media_is_encrypted(start, length))
        return input;
    if (start)
        error_set(error, STATUS_INVALID, "%s: the model " ENCRYPTED_ADVICE, input_name(input));
    input_close(input);
    return NULL;
}

bool aasx_value_needs_part(const char *value)
{
    const char *path = reference_local_path(value);

    return path && (path == value || text_starts_with(path + (*path == '/'), "aasx/"));
}
