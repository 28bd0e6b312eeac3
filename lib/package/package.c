#include "package/package.h"

#include "base/memory.h"
#include "base/text.h"
#include "package/media.h"
#include "package/name.h"
#include "package/storage.h"

#include <stdlib.h>

enum { VERIFY_CHUNK_SIZE = 128 * 1024 };

bool package_recognise(const char *bytes, size_t length)
{
    /* An entry; the end of an empty archive; the mark of one that was written as a stream. */
    static const char *const signatures[] = {"PK\3\4", "PK\5\6", "PK\7\10"};

    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (length >= strlen(signatures[i]) && memcmp(bytes, signatures[i], strlen(signatures[i])) == 0)
            return true;
    return media_is_encrypted(bytes, length);
}

static void index_parts(struct package *package)
{
    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        char *key = part_key(part->path);
        const size_t length = strlen(key);

        part->package = package;
        part->twin = map_add(&package->by_key, arena_copy(&package->strings, key, length), length, part);
        map_add(&package->by_name, part->name, strlen(part->name), part);
        free(key);
    }
}

static struct package *new_package(const char *name)
{
    struct package *package = xcalloc(1, sizeof *package);

    package->name = arena_copy(&package->strings, name, strlen(name));
    return package;
}

static struct package *complete(struct package *package, bool listed, struct error *error)
{
    if (listed) {
        index_parts(package);
        if (structure_read(package, error))
            return package;
    }
    package_close(package);
    return NULL;
}

struct package *package_open(struct input *input, const struct package_limits *limits, struct error *error)
{
    struct package *package = new_package(input_name(input));

    return complete(package, archive_list(package, input, limits, error), error);
}

struct package *package_open_folder(const char *path, const char *except, struct error *error)
{
    struct package *package = new_package(path);

    return complete(package, folder_list(package, except, error), error);
}

void package_close(struct package *package)
{
    if (!package)
        return;
    archive_close(package);
    for (size_t i = 0; i < package->part_count; i++)
        free(package->parts[i].relationships.items);
    free(package->relationships.items);
    free(package->declarations);
    free(package->parts);
    map_free(&package->by_name);
    map_free(&package->by_key);
    arena_free(&package->strings);
    free(package);
}

static struct part *find_by_path(const struct package *package, const char *path)
{
    char *name = part_name_from_path(path);
    char *key = part_key(path);
    struct part *part = map_get(&package->by_name, name, strlen(name));

    /* Of two names that differ only by case, the one that is spelt like the path. */
    if (!part || !text_equals(part->path, path))
        part = map_get(&package->by_key, key, strlen(key));
    free(key);
    free(name);
    return part;
}

static struct part *find_by_name(const struct package *package, const char *name, unsigned *liberties)
{
    struct part *part = map_get(&package->by_name, name, strlen(name));

    if (part)
        return part;

    char *path = percent_decode(name + 1);

    part = find_by_path(package, path);
    /* Perhaps the percent signs were meant literally. */
    if (!part && strchr(name, '%'))
        part = find_by_path(package, name + 1);
    if (part)
        *liberties |= text_equals_ignoring_case(part->name, name) ? LIBERTY_CASE : LIBERTY_SPELLING;
    free(path);
    return part;
}

static struct part *find_from(const struct package *package, const char *base, const char *reference,
                              unsigned *liberties)
{
    char *name = part_name_resolve(base, reference);
    struct part *part = find_by_name(package, name, liberties);
    char *fragment = strchr(name, '#');

    if (!part && fragment) {
        *fragment = '\0';
        part = find_by_name(package, name, liberties);
    }
    free(name);
    return part;
}

struct part *package_find(const struct package *package, const struct part *source, const char *reference,
                          unsigned *liberties)
{
    const char *path = reference_local_path(reference);
    unsigned taken = strchr(reference, '\\') ? LIBERTY_SPELLING : 0;
    struct part *part = path ? find_from(package, source ? source->name : "/", path, &taken) : NULL;

    if (path && !part && source && *path != '/') {
        part = find_from(package, "/", path, &taken);
        taken |= LIBERTY_FROM_ROOT;
    }
    if (path != reference)
        taken |= LIBERTY_FILE_URI;
    if (liberties)
        *liberties = part ? taken : 0;
    return part;
}

struct input *part_open(struct part *part, struct error *error)
{
    return part->package->archive ? archive_open_part(part, false, error) : folder_open_part(part, error);
}

bool part_verify(struct part *part, struct error *error)
{
    if (part->verified || !part->package->archive)
        return true;

    struct input *input = part_open(part, error);
    char *chunk = xmalloc(VERIFY_CHUNK_SIZE);

    while (input && input_read(input, chunk, VERIFY_CHUNK_SIZE, error) > 0)
        continue;
    free(chunk);
    input_close(input);
    return part->verified;
}

const char *part_error_cause(const struct part *part, const struct error *error)
{
    char *place = xasprintf("%s!%s: ", part->package->name, part->name);
    const char *cause = error->message + (text_starts_with(error->message, place) ? strlen(place) : 0);

    free(place);
    return cause;
}
