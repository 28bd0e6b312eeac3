/* What ties the parts together: [Content_Types].xml and the relationships parts. */
#include "base/memory.h"
#include "base/text.h"
#include "package/markup.h"
#include "package/name.h"
#include "package/storage.h"

#include <stdlib.h>

/* Of all these parts together, since their content is kept in memory. */
enum { MAX_STRUCTURE_SIZE = 128 << 20, MAX_STRUCTURE_ENTRIES = 1000 * 1000 };

struct reading {
    struct package *package;
    struct part *file;
    const char *root_name; /* what its root element must be */
    const char *root_namespace;
    const struct part *source; /* of its relationships */
    struct relationships *relationships;
    size_t capacity; /* of the array that is being filled */
};

static const char *attribute(const struct reading *reading, const struct markup_element *element,
                             const char *name)
{
    const char *value = markup_attribute(element, name, &reading->package->strings);

    return value ? value : "";
}

static bool count_entry(struct package *package)
{
    return ++package->structure_entries <= MAX_STRUCTURE_ENTRIES;
}

/* A wrong root is noted, and the children are read all the same. */
static void check_root(struct reading *reading, const struct markup_element *root)
{
    if (text_equals(root->name, reading->root_name) &&
        text_equals(root->namespace_uri, reading->root_namespace))
        return;
    reading->file->fault = arena_printf(&reading->package->strings, "its root must be <%s xmlns=\"%s\">",
                                        reading->root_name, reading->root_namespace);
    reading->file->fault_line = root->line;
}

static void on_declaration(void *context, const struct markup_element *element)
{
    struct reading *reading = context;
    struct package *package = reading->package;
    const bool is_override = text_equals(element->name, "Override");

    if (element->depth == 0)
        check_root(reading, element);
    if (element->depth != 1 || !(is_override || text_equals(element->name, "Default")) ||
        !count_entry(package))
        return;
    package->declarations = grow_array(package->declarations, &reading->capacity,
                                       package->declaration_count + 1, sizeof *package->declarations);
    package->declarations[package->declaration_count++] = (struct type_declaration){
        .subject = attribute(reading, element, is_override ? "PartName" : "Extension"),
        .type = attribute(reading, element, "ContentType"),
        .is_override = is_override,
        .line = element->line,
        .column = element->column,
    };
}

static void on_relationship(void *context, const struct markup_element *element)
{
    struct reading *reading = context;
    struct relationships *list = reading->relationships;

    if (element->depth == 0)
        check_root(reading, element);
    if (element->depth != 1 || !text_equals(element->name, "Relationship") || !count_entry(reading->package))
        return;

    const char *mode = markup_attribute(element, "TargetMode", &reading->package->strings);
    struct relationship relationship = {
        .id = attribute(reading, element, "Id"),
        .type = attribute(reading, element, "Type"),
        .target = attribute(reading, element, "Target"),
        .external = text_equals(mode, "External"),
        .unknown_mode = mode && !text_equals(mode, "External") && !text_equals(mode, "Internal"),
        .line = element->line,
        .column = element->column,
    };

    relationship.part =
        package_find(reading->package, reading->source, relationship.target, &relationship.liberties);
    list->items = grow_array(list->items, &reading->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = relationship;
}

static bool read_file(struct reading *reading, void (*on_element)(void *, const struct markup_element *),
                      struct error *error)
{
    unsigned line;

    if (markup_read(reading->file, &(struct markup_handler){.start = on_element, .context = reading}, &line,
                    error))
        return true;
    reading->file->fault = arena_keep(&reading->package->strings, error->message);
    reading->file->fault_line = line;
    return error->status == STATUS_INVALID;
}

static void apply_overrides(struct package *package)
{
    for (size_t i = 0; i < package->declaration_count; i++) {
        struct type_declaration *declaration = &package->declarations[i];
        struct part *part =
            declaration->is_override ? package_find(package, NULL, declaration->subject, NULL) : NULL;

        declaration->part = part;
        declaration->repeated = part && part->content_type;
        if (part && !part->content_type) {
            part->content_type = declaration->type;
            part->has_own_type = true;
        }
    }
}

static void apply_defaults(struct package *package)
{
    struct map by_extension = {0};

    for (size_t i = 0; i < package->declaration_count; i++) {
        struct type_declaration *declaration = &package->declarations[i];

        if (!declaration->is_override) {
            char *key = part_key(declaration->subject);
            const char *kept = arena_keep(&package->strings, key);

            declaration->repeated = map_add(&by_extension, kept, strlen(kept), declaration) != NULL;
            free(key);
        }
    }
    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        char *key = part_key(part_extension(part->name));
        const struct type_declaration *declaration = map_get(&by_extension, key, strlen(key));

        if (declaration && !part->content_type && part->role != ROLE_CONTENT_TYPES)
            part->content_type = declaration->type;
        free(key);
    }
    map_free(&by_extension);
}

static bool read_content_types(struct package *package, struct error *error)
{
    struct reading reading = {.package = package,
                              .file = package->content_types,
                              .root_name = "Types",
                              .root_namespace = CONTENT_TYPES_NAMESPACE};

    if (reading.file && !read_file(&reading, on_declaration, error))
        return false;
    apply_overrides(package);
    apply_defaults(package);
    return true;
}

/* NULL for any other part. Slashes and case are as generous here as in a search. */
static char *source_name_of(const struct part *part)
{
    char *name = part_name_resolve("/", part->name);
    char *source_name = relationships_source(name);

    free(name);
    return source_name;
}

static bool read_relationships(struct package *package, struct part *file, struct error *error)
{
    char *source_name = source_name_of(file);
    struct part *source = package_find(package, NULL, source_name, NULL);
    struct reading reading = {.package = package,
                              .file = file,
                              .root_name = "Relationships",
                              .root_namespace = RELATIONSHIPS_NAMESPACE,
                              .source = source};

    if (source)
        reading.relationships = &source->relationships;
    else if (text_equals(source_name, "/"))
        reading.relationships = &package->relationships;
    free(source_name);
    file->sourceless = !reading.relationships;
    /* Without a source, or as the second file for one, it says nothing. */
    if (!reading.relationships || reading.relationships->file)
        return true;
    reading.relationships->file = file;
    return read_file(&reading, on_relationship, error);
}

/* Returns the size of the parts that it marked. */
static uint64_t mark_roles(struct package *package)
{
    uint64_t size = 0;

    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        char *source_name = source_name_of(part);

        if (source_name)
            part->role = ROLE_RELATIONSHIPS;
        else if (text_equals_ignoring_case(part->path + strspn(part->path, "/"), &CONTENT_TYPES_NAME[1]))
            part->role = ROLE_CONTENT_TYPES;
        if (part->role == ROLE_CONTENT_TYPES && !package->content_types)
            package->content_types = part;
        if (part->role != ROLE_ORPHAN)
            size += part->size;
        free(source_name);
    }
    return size;
}

bool structure_read(struct package *package, struct error *error)
{
    if (mark_roles(package) > MAX_STRUCTURE_SIZE)
        return error_set(error, STATUS_INVALID,
                         "%s has content types and relationships above the limit of %d MiB", package->name,
                         MAX_STRUCTURE_SIZE >> 20);
    if (!read_content_types(package, error))
        return false;
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].role == ROLE_RELATIONSHIPS &&
            !read_relationships(package, &package->parts[i], error))
            return false;
    return package->structure_entries <= MAX_STRUCTURE_ENTRIES ||
           error_set(error, STATUS_INVALID,
                     "%s has more than the limit of %d content types and relationships", package->name,
                     MAX_STRUCTURE_ENTRIES);
}
