#include "flow/repack/container.h"

#include "base/memory.h"
#include "base/text.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>

static bool is_made_anew(const struct part *part)
{
    return part->role == ROLE_CONTENT_TYPES || part->role == ROLE_RELATIONSHIPS;
}

static void claim_name(struct container *container, struct part *part)
{
    struct copy *copy = container_copy(container, part);

    /* A signature covers the names too. Those of a folder's parts are always legal. */
    copy->name = container->aasx->signature_count
                     ? claim_legal_name(package_writer_names(container->writer), part->name)
                     : claim_portable_name(package_writer_names(container->writer), part->name);
    copy->content.part = part;
    if (!text_equals(copy->name, part->name))
        notice_part(container->notices, "%s is stored as %s, since not every reader would take its name",
                    part->path, copy->name);
}

void container_start(struct container *container, const struct aasx *aasx, const struct flow_options *options,
                     struct notices *notices)
{
    struct package *package = aasx->package;

    *container = (struct container){.aasx = aasx,
                                    .options = options,
                                    .notices = notices,
                                    .writer = package_writer_new(),
                                    .copies = xcalloc(package->part_count + 1, sizeof(struct copy))};
    /* Of two names that collide, the part that is in use keeps its own. */
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].role != ROLE_ORPHAN && !is_made_anew(&package->parts[i]))
            claim_name(container, &package->parts[i]);
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].role == ROLE_ORPHAN)
            claim_name(container, &package->parts[i]);
}

void container_replace_model(struct container *container, const struct part *model,
                             struct part_content content, enum format format, bool format_changes)
{
    struct copy *copy = container_copy(container, model);
    const char *extension = part_extension(copy->name);

    copy->content = content;
    if (!format_changes)
        return;
    copy->type = model_content_type(format);
    if (text_equals(extension, model_extension(format)))
        return;

    char *wanted = xasprintf("%.*s.%s", (int)(strlen(copy->name) - strlen(extension) - (*extension != '\0')),
                             copy->name, model_extension(format));

    copy->name = claim_portable_name(package_writer_names(container->writer), wanted);
    free(wanted);
}

/* A type that was given for this very part wins, then the model's, then that of the extension. */
static const char *type_for(const struct container *container, const struct part *part)
{
    const struct copy *copy = container_copy(container, part);
    const bool is_fixed = part->has_own_type || container->aasx->signature_count;
    const char *type = part->content_type;

    /* With that type, strict readers would parse a second or a broken one too. */
    if (part->role == ROLE_CORE_PROPERTIES)
        return part == container->core_properties ? CORE_PROPERTIES_TYPE : NULL;
    if (copy->type && (!copy->content.part || !is_fixed || !media_is_type(type)))
        type = copy->type;
    if (part == container->aasx->thumbnail && !(type && media_is_image_type(type)))
        return aasx_thumbnail_type(part);
    return part->role == ROLE_ORIGIN && !media_is_type(type) ? AASX_ORIGIN_TYPE : type;
}

static bool empty_origin(struct container *container, struct part *origin, struct error *error)
{
    struct input *input = part_open(origin, error);
    size_t length;
    const char *start = input ? input_peek(input, MEDIA_SNIFF_SIZE, &length, error) : NULL;

    if (start && !aasx_is_origin_text(start, length)) {
        notice_part(container->notices, "%s is stored empty, as an origin part must be", origin->path);
        container_copy(container, origin)->content = (struct part_content){.bytes = ""};
    }
    input_close(input);
    return start != NULL;
}

static bool settle_origin(struct container *container, struct error *error)
{
    struct part *origin = container->aasx->origin;

    if (origin && origin->role == ROLE_ORIGIN) {
        container->origin_name = container_copy(container, origin)->name;
        return empty_origin(container, origin, error);
    }
    container->origin_name = claim_portable_name(package_writer_names(container->writer), AASX_ORIGIN_NAME);
    package_writer_add(container->writer, container->origin_name, AASX_ORIGIN_TYPE,
                       (struct part_content){.bytes = ""});
    return true;
}

static void add_parts(struct container *container, const struct part *except)
{
    const struct package *package = container->aasx->package;

    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];
        struct copy *copy = &container->copies[i];

        if (part->sourceless)
            notice_part(container->notices, "%s is left out: the part that it belongs to is not there",
                        part->path);
        else if (!copy->name && part->twin)
            notice_part(container->notices, "%s is left out: %s counts instead", part->path,
                        part->twin->path);
        if (!copy->name || part == except)
            continue;

        package_writer_add(container->writer, copy->name, type_for(container, part), copy->content);
        copy->content.input = NULL; /* the writer has it now */
    }
}

/* Core properties that are not XML stay in the package as an attachment. */
static bool settle_properties(struct container *container, bool *must_rewrite, struct error *error)
{
    struct part *part = container->aasx->core_properties;
    struct core_properties_fault fault;

    *must_rewrite = core_properties_given(&container->options->properties);
    if (!part || part->role != ROLE_CORE_PROPERTIES)
        return true;
    if (!core_properties_inspect(part, &fault, error))
        return error->status == STATUS_INVALID;
    if (*fault.text) {
        notice_part(container->notices, "%s is rewritten, since %s", part->path, fault.text);
        *must_rewrite = true;
    }
    container->core_properties = part;
    return true;
}

static const char *name_or_null(const struct container *container, const struct part *part)
{
    return part ? container_copy(container, part)->name : NULL;
}

bool container_finish(struct container *container, enum version version, struct error *error)
{
    const struct flow_options *options = container->options;
    bool rewrites_properties;

    container->version = version;
    if (!settle_origin(container, error) || !settle_properties(container, &rewrites_properties, error))
        return false;
    add_parts(container, rewrites_properties ? container->core_properties : NULL);

    const char *thumbnail = options->thumbnail
                                ? add_thumbnail_file(container->writer, options->thumbnail, error)
                                : name_or_null(container, container->aasx->thumbnail);
    const char *properties = name_or_null(container, container->core_properties);

    if (options->thumbnail && !thumbnail)
        return false;
    if (rewrites_properties) {
        properties = add_core_properties(container->writer, properties, &options->properties,
                                         container->core_properties, error);
        if (!properties)
            return false;
    }
    container_relate(container, thumbnail, properties);
    return true;
}

void container_free(struct container *container)
{
    for (size_t i = 0; i < container->aasx->package->part_count; i++) {
        input_close(container->copies[i].content.input);
        string_list_free(&container->copies[i].attachments);
    }
    free(container->copies);
    package_writer_free(container->writer);
}
