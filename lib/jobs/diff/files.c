#include "jobs/diff/files.h"

#include "base/hash.h"
#include "base/memory.h"
#include "package/beside.h"
#include "package/name.h"

#include <stdlib.h>
#include <zlib.h>

enum { CHUNK_SIZE = 1 << 16 };

/* The digest depends on the size of the pieces, so each but the last is full. */
static ssize_t read_chunk(struct input *input, char *chunk, struct error *error)
{
    ssize_t filled = 0;

    for (ssize_t count = 1; count && filled < CHUNK_SIZE; filled += count)
        if ((count = input_read(input, chunk + filled, (size_t)(CHUNK_SIZE - filled), error)) < 0)
            return -1;
    return filled;
}

/* It closes the input. A part has its checksum already. */
static void read_content(struct files *files, struct input *input, struct file_content *content)
{
    char *chunk = xmalloc(CHUNK_SIZE);
    ssize_t count = -1;

    content->digest = hash_bytes(0, "", 0);
    while (input && (count = read_chunk(input, chunk, &files->error)) > 0) {
        content->digest = hash_bytes(content->digest, chunk, (size_t)count);
        content->size += (uint64_t)count;
        if (!files->aasx)
            content->checksum = (uint32_t)crc32(content->checksum, (const Bytef *)chunk, (uInt)count);
    }
    files->has_failed |= count < 0;
    input_close(input);
    free(chunk);
}

struct file_content *files_of_part(struct files *files, struct part *part)
{
    if (!files->of_parts)
        files->of_parts = xcalloc(part->package->part_count, sizeof *files->of_parts);

    struct file_content *content = &files->of_parts[part_index(part)];

    content->checksum = part->checksum;
    if (!content->digest && !files->has_failed)
        read_content(files, part_open(part, &files->error), content);
    return content;
}

static struct found_file find_in_package(struct files *files, const char *value)
{
    struct part *part = package_find(files->aasx->package, files->model, value, NULL);

    if (!part || part->role == ROLE_MODEL)
        return (struct found_file){NULL, ""};

    struct file_content *content = files_of_part(files, part);

    content->is_named = true;
    return (struct found_file){content, value_fragment(value, part->path)};
}

/* Many values may name one file, each with a page of its own. */
static const struct file_content *content_at(struct files *files, const char *real)
{
    struct file_content *content = map_get(&files->by_real_path, real, strlen(real));

    if (content)
        return content;
    content = arena_allocate(&files->arena, sizeof *content);
    *content = (struct file_content){.is_named = true};
    read_content(files, input_open(real, &files->error), content);
    map_add(&files->by_real_path, arena_keep(&files->arena, real), strlen(real), content);
    return content;
}

static struct found_file find_in_folder(struct files *files, const char *value)
{
    struct found_file *found = map_get(&files->by_value, value, strlen(value));
    char *path = NULL;
    char *real = NULL;

    if (found)
        return *found;
    value = arena_keep(&files->arena, value);
    found = arena_allocate(&files->arena, sizeof *found);
    *found = (struct found_file){NULL, ""};
    map_add(&files->by_value, value, strlen(value), found);
    if (!files->has_failed &&
        beside_find(files->folder, reference_local_path(value), &path, &real) == FILE_INSIDE)
        *found = (struct found_file){content_at(files, real), value_fragment(value, path)};
    free(path);
    free(real);
    return *found;
}

struct found_file files_find(struct files *files, const char *value)
{
    if (!reference_local_path(value) || (!files->aasx && !files->folder))
        return (struct found_file){NULL, ""};
    return files->aasx ? find_in_package(files, value) : find_in_folder(files, value);
}

void files_free(struct files *files)
{
    free(files->folder);
    free(files->of_parts);
    map_free(&files->by_value);
    map_free(&files->by_real_path);
    arena_free(&files->arena);
}
