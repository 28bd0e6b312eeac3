/* Writes a package. First its parts and relationships are named; package_writer_commit then streams their
   content, and adds the relationships parts and [Content_Types].xml. The same calls give the same bytes:
   entries are dated by SOURCE_DATE_EPOCH, or else 1 January 1980. */
#ifndef PACKAGE_WRITER_H
#define PACKAGE_WRITER_H

#include "base/progress.h"
#include "package/name_claims.h"
#include "package/package.h"

/* Exactly one of the pointers says where the content is. */
struct part_content {
    const char *bytes;   /* `size` of them, which the writer copies */
    struct input *input; /* gives `size` bytes; the writer closes it */
    const char *path;    /* a regular file */
    struct part *part;   /* of an open package; what is deflated there is not compressed again */
    uint64_t size;
};

struct package_writer;

struct package_writer *package_writer_new(void) NEVER_NULL;
void package_writer_free(struct package_writer *writer);

/* Where to claim names. One becomes a part only through package_writer_add. */
struct name_claims *package_writer_names(struct package_writer *writer) NEVER_NULL;

/* The name is used as it is. Where `type` is NULL or no media type, the extension decides.
   A relationships part may be added like any other, to keep its bytes; then relate nothing from its source.
 */
void package_writer_add(struct package_writer *writer, const char *name, const char *type,
                        struct part_content content);

/* The content type that a part was added with, or NULL where there is no such part. */
const char *package_writer_type_of(const struct package_writer *writer, const char *name);

/* `source` is a part name, or "/". Of `relationship`, only type, target, external and id count. An id that
   is missing, illegal or taken is replaced. */
void package_writer_relate(struct package_writer *writer, const char *source,
                           const struct relationship *relationship);
bool package_writer_is_related(const struct package_writer *writer, const char *source, const char *type,
                               const char *target);
/* Where the relationships of `source` have turned out just like these, keeps the bytes of their part, which a
   signature may cover. */
void package_writer_keep_relationships(struct package_writer *writer, const char *source,
                                       const struct relationships *original);

/* The file appears whole or not at all; "-" is standard output. `progress` may be NULL. */
bool package_writer_commit(struct package_writer *writer, const char *path, struct progress *progress,
                           struct error *error);

/* For many small packages at once, on any threads. The first tells beforehand whether the second can work.
   The output must be a new file, and the caller commits it. */
struct output;
struct zip_press;
bool package_writer_is_pressable(const struct package_writer *writer, const char *path, struct error *error);
bool package_writer_press(struct package_writer *writer, struct zip_press *press, struct output *output,
                          struct error *error);

/* Fails where writing to `output` would replace the file `path`. That may be NULL, or "-" for standard input.
 */
bool output_spares_input(const char *output, const char *path, struct error *error);

/* Whether it is an XML name, as OPC demands. */
bool relationship_id_is_legal(const char *id);
/* The content of a relationships part, as the writer makes it. */
void relationships_format(struct buffer *out, const struct relationship *items, size_t count);

#endif
