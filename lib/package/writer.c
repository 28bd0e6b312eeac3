#include "package/writer.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "package/markup.h"
#include "package/media.h"
#include "package/name.h"
#include "package/zip_press.h"

#include <libxml/tree.h>
#include <stdlib.h>

/* The relationships that start at one part. */
struct source {
    const char *name;
    struct relationship *items;
    size_t count;
    size_t capacity;
    struct map ids;
    struct map links;      /* by type and target */
    struct part *original; /* the part to copy instead of writing them */
    struct source *next;
};

struct package_writer {
    struct zip_item *items;
    size_t count;
    size_t capacity;
    struct name_claims names;
    struct map sources_by_name;
    struct source *sources; /* in the order of their first relationship */
    struct source **sources_end;
    struct arena strings;
};

struct package_writer *package_writer_new(void)
{
    struct package_writer *writer = xcalloc(1, sizeof *writer);

    writer->sources_end = &writer->sources;
    name_claims_record(&writer->names, CONTENT_TYPES_NAME);
    return writer;
}

void package_writer_free(struct package_writer *writer)
{
    if (!writer)
        return;
    for (struct source *source = writer->sources; source; source = source->next) {
        free(source->items);
        map_free(&source->ids);
        map_free(&source->links);
    }
    for (size_t i = 0; i < writer->count; i++)
        input_close(writer->items[i].content.input);
    free(writer->items);
    name_claims_free(&writer->names);
    map_free(&writer->sources_by_name);
    arena_free(&writer->strings);
    free(writer);
}

struct name_claims *package_writer_names(struct package_writer *writer)
{
    return &writer->names;
}

static void add_item(struct package_writer *writer, const char *name, const char *type,
                     struct part_content content)
{
    if (content.bytes)
        content.bytes = arena_copy(&writer->strings, content.bytes, (size_t)content.size);
    if (content.path)
        content.path = arena_keep(&writer->strings, content.path);
    writer->items = grow_array(writer->items, &writer->capacity, writer->count + 1, sizeof *writer->items);
    writer->items[writer->count++] = (struct zip_item){arena_keep(&writer->strings, name), type, content};
}

void package_writer_add(struct package_writer *writer, const char *name, const char *type,
                        struct part_content content)
{
    char *source = relationships_source(name);
    char *tidy = type ? media_type_tidy(type) : NULL;

    name_claims_record(&writer->names, name);
    add_item(writer, name,
             source ? NULL
             : tidy ? arena_keep(&writer->strings, tidy)
                    : media_type_guess(name),
             content);
    free(tidy);
    free(source);
}

const char *package_writer_type_of(const struct package_writer *writer, const char *name)
{
    for (size_t i = 0; i < writer->count; i++)
        if (text_equals(writer->items[i].name, name))
            return writer->items[i].type;
    return NULL;
}

bool relationship_id_is_legal(const char *id)
{
    return xmlValidateNCName((const xmlChar *)id, 0) == 0;
}

static struct source *source_named(struct package_writer *writer, const char *name)
{
    struct source *source = map_get(&writer->sources_by_name, name, strlen(name));

    if (!source) {
        source = arena_allocate(&writer->strings, sizeof *source);
        *source = (struct source){.name = arena_keep(&writer->strings, name)};
        map_add(&writer->sources_by_name, source->name, strlen(name), source);
        *writer->sources_end = source;
        writer->sources_end = &source->next;
    }
    return source;
}

void package_writer_relate(struct package_writer *writer, const char *source_name,
                           const struct relationship *relationship)
{
    struct source *source = source_named(writer, source_name);
    const char *link = arena_printf(&writer->strings, "%s %s", relationship->type, relationship->target);
    const char *id = arena_keep(&writer->strings, relationship->id ? relationship->id : "");

    if (!relationship_id_is_legal(id) || map_add(&source->ids, id, strlen(id), source))
        id = NULL;
    map_add(&source->links, link, strlen(link), source);
    source->items = grow_array(source->items, &source->capacity, source->count + 1, sizeof *source->items);
    source->items[source->count++] =
        (struct relationship){.id = id,
                              .type = arena_keep(&writer->strings, relationship->type),
                              .target = arena_keep(&writer->strings, relationship->target),
                              .external = relationship->external};
}

bool package_writer_is_related(const struct package_writer *writer, const char *source_name, const char *type,
                               const char *target)
{
    const struct source *source = map_get(&writer->sources_by_name, source_name, strlen(source_name));
    char *link = xasprintf("%s %s", type, target);
    const bool related = source && map_get(&source->links, link, strlen(link));

    free(link);
    return related;
}

void package_writer_keep_relationships(struct package_writer *writer, const char *source_name,
                                       const struct relationships *original)
{
    struct source *source = source_named(writer, source_name);

    if (source->count != original->count || (original->file && original->file->fault))
        return;
    for (size_t i = 0; i < source->count; i++) {
        const struct relationship *new = &source->items[i];
        const struct relationship *old = &original->items[i];

        if (!text_equals(new->id, old->id) || !text_equals(new->type, old->type) ||
            !text_equals(new->target, old->target) || new->external != old->external || old->unknown_mode)
            return;
    }
    source->original = original->file;
}

void relationships_format(struct buffer *out, const struct relationship *items, size_t count)
{
    buffer_add_text(out, XML_DECLARATION "<Relationships xmlns=\"" RELATIONSHIPS_NAMESPACE "\">\n");
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(out, "  <Relationship");
        add_xml_attribute(out, "Id", items[i].id);
        add_xml_attribute(out, "Type", items[i].type);
        add_xml_attribute(out, "Target", items[i].target);
        buffer_add_text(out, items[i].external ? " TargetMode=\"External\"/>\n" : "/>\n");
    }
    buffer_add_text(out, "</Relationships>\n");
}

static void add_relationships_part(struct package_writer *writer, struct source *source)
{
    char *name = relationships_name(source->name);
    struct buffer xml = {0};
    size_t number = 0;

    for (size_t i = 0; i < source->count; i++)
        while (!source->items[i].id) {
            const char *id = arena_printf(&writer->strings, "R%zu", ++number);

            if (!map_get(&source->ids, id, strlen(id)))
                source->items[i].id = id;
        }
    relationships_format(&xml, source->items, source->count);
    if (source->original)
        add_item(writer, name, NULL, (struct part_content){.part = source->original});
    else if (source->count)
        add_item(writer, name, NULL, (struct part_content){.bytes = xml.data, .size = xml.length});
    buffer_free(&xml);
    free(name);
}

static void add_content_types(struct package_writer *writer)
{
    struct buffer xml = {0};

    buffer_add_text(&xml, XML_DECLARATION "<Types xmlns=\"" CONTENT_TYPES_NAMESPACE "\">\n"
                                          "  <Default Extension=\"rels\" ContentType=\"" RELATIONSHIPS_TYPE
                                          "\"/>\n");
    for (size_t i = 0; i < writer->count; i++)
        if (writer->items[i].type) {
            buffer_add_text(&xml, "  <Override");
            add_xml_attribute(&xml, "PartName", writer->items[i].name);
            add_xml_attribute(&xml, "ContentType", writer->items[i].type);
            buffer_add_text(&xml, "/>\n");
        }
    buffer_add_text(&xml, "</Types>\n");
    add_item(writer, CONTENT_TYPES_NAME, NULL, (struct part_content){.bytes = xml.data, .size = xml.length});
    buffer_free(&xml);
}

/* By name, so that the order of the calls does not show. The structure goes first, for readers that take
   the archive as a stream. */
static int compare_items(const void *one_item, const void *other_item)
{
    const struct zip_item *one = one_item;
    const struct zip_item *other = other_item;

    if (!one->type != !other->type)
        return one->type ? 1 : -1;
    return strcmp(one->name, other->name);
}

static void sort_items(struct package_writer *writer)
{
    if (writer->count > 1)
        qsort(writer->items, writer->count, sizeof *writer->items, compare_items);
}

bool output_spares_input(const char *output, const char *path, struct error *error)
{
    return !output_would_replace(output, path) ||
           error_set(error, STATUS_UNUSABLE, "the package would replace its input %s", path);
}

static bool spares_inputs(const struct package_writer *writer, const char *path, struct error *error)
{
    for (size_t i = 0; i < writer->count; i++)
        if (!output_spares_input(path, writer->items[i].content.path, error))
            return false;
    return true;
}

static void add_structure(struct package_writer *writer)
{
    sort_items(writer);
    add_content_types(writer);
    for (struct source *source = writer->sources; source; source = source->next)
        add_relationships_part(writer, source);
    sort_items(writer);
}

bool package_writer_commit(struct package_writer *writer, const char *path, struct progress *progress,
                           struct error *error)
{
    if (!spares_inputs(writer, path, error))
        return false;
    add_structure(writer);
    return zip_writer_write(writer->items, writer->count, path, progress, error);
}

bool package_writer_is_pressable(const struct package_writer *writer, const char *path, struct error *error)
{
    return spares_inputs(writer, path, error) && zip_press_takes(writer->items, writer->count, error);
}

bool package_writer_press(struct package_writer *writer, struct zip_press *press, struct output *output,
                          struct error *error)
{
    add_structure(writer);
    return zip_press_write(press, writer->items, writer->count, output, error);
}
