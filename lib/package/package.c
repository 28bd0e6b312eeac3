#include "package/package.h"

#include "base/memory.h"
#include "package/name.h"
#include "package/storage.h"

#include <stdlib.h>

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

    package->name = arena_keep(&package->strings, name);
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
