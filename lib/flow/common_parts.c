#include "flow/common_parts.h"

#include "base/memory.h"
#include "package/media.h"
#include "package/name.h"

#include <stdlib.h>

const char *relation_type_for(enum relation relation, enum version version)
{
    return relation_type(relation, version & VERSIONS_BEFORE(V3_0));
}

void relate_parts(struct package_writer *writer, const char *source, enum relation relation,
                  enum version version, const char *target)
{
    const char *type = relation_type_for(relation, version);

    if (!package_writer_is_related(writer, source, type, target))
        package_writer_relate(writer, source, &(struct relationship){.type = type, .target = target});
}

struct part_content model_content(struct writer *model, enum version version)
{
    struct part_content content = {0};

    content.input = writer_finish(model, version, &content.size);
    return content;
}

static const char *image_extension(const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    size_t length;
    const char *start = input ? input_peek(input, MEDIA_SNIFF_SIZE, &length, error) : NULL;
    const char *extension = NULL;

    if (start && input_seekable_descriptor(input) < 0)
        error_set(error, STATUS_UNUSABLE, "the thumbnail %s must be a regular file", path);
    else if (start && media_is_image_type(media_type_guess(path)))
        extension = part_extension(path);
    else if (start && !(extension = media_image_extension(start, length)))
        error_set(error, STATUS_INVALID, "the thumbnail %s is not an image; use PNG, JPEG, GIF or SVG", path);
    input_close(input);
    return extension;
}

const char *add_thumbnail_file(struct package_writer *writer, const char *path, struct error *error)
{
    const char *extension = image_extension(path, error);

    if (!extension)
        return NULL;

    char *wanted = xasprintf("/thumbnail.%s", extension);
    const char *name = claim_portable_name(package_writer_names(writer), wanted);

    package_writer_add(writer, name, NULL, (struct part_content){.path = path});
    free(wanted);
    return name;
}

const char *add_core_properties(struct package_writer *writer, const char *name,
                                const struct core_properties *properties, struct part *earlier,
                                struct error *error)
{
    struct buffer xml = {0};
    const char *added = NULL;

    if (core_properties_format(&xml, properties, earlier, error)) {
        added = name ? name : claim_portable_name(package_writer_names(writer), CORE_PROPERTIES_NAME);
        package_writer_add(writer, added, CORE_PROPERTIES_TYPE,
                           (struct part_content){.bytes = xml.data, .size = xml.length});
    }
    buffer_free(&xml);
    return added;
}
