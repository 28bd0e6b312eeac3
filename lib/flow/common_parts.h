/* Inside flow/: the parts that new and repacked packages both get. Each function returns the part's name. */
#ifndef FLOW_COMMON_PARTS_H
#define FLOW_COMMON_PARTS_H

#include "doc/writer.h"
#include "package/aasx.h"
#include "package/properties.h"
#include "package/writer.h"

static inline const char *model_extension(enum format format)
{
    return format == FORMAT_XML ? "xml" : "json";
}

static inline const char *model_content_type(enum format format)
{
    return format == FORMAT_XML ? "application/xml" : "application/json";
}

/* Relates two parts, unless they are so related already. */
void relate_parts(struct package_writer *writer, const char *source, enum relation relation,
                  enum version version, const char *target);

/* Frees the model's writer. */
struct part_content model_content(struct writer *model, enum version version);

const char *add_thumbnail_file(struct package_writer *writer, const char *path, struct error *error);
/* `earlier` may be NULL, and so may `name`, for a new one. */
const char *add_core_properties(struct package_writer *writer, const char *name,
                                const struct core_properties *properties, struct part *earlier,
                                struct error *error);

/* The type of relationship that this metamodel version has. */
const char *relation_type_for(enum relation relation, enum version version);

#endif
