/* One part of an open package: finding it by a reference, and reading it. */
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"
#include "package/storage.h"

#include <stdlib.h>

enum { VERIFY_CHUNK_SIZE = 128 * 1024 };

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
