/* Parts as the files of a folder. */
#include "base/list.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/confine.h"
#include "package/name.h"
#include "package/storage.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

struct walk {
    struct package *package;
    char *except; /* a real path, or NULL */
    char *root;
    struct string_list paths;
    struct error *error;
};

/* What version control, file managers and our own tools leave in a folder must not reach a partner. */
static bool is_litter(const char *name)
{
    static const char *const names[] = {".", "..", ".git", ".svn", ".hg", ".DS_Store"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_equals(name, names[i]))
            return true;
    return text_starts_with(name, TEMPORARY_PREFIX);
}

static char *full_path(const struct package *package, const char *path)
{
    return xasprintf("%s%s%s", package->name, text_ends_with(package->name, "/") ? "" : "/", path);
}

static bool walk_folder(struct walk *walk, const char *prefix);

static bool add_file(struct walk *walk, const char *path, const char *full)
{
    char *real = NULL;
    const enum confinement place = confine(walk->root, path, &real);

    if (place == FILE_INSIDE && !text_equals(real, walk->except))
        string_list_add(&walk->paths, path);
    free(real);
    if (place == FILE_OUTSIDE)
        return error_set(
            walk->error, STATUS_INVALID,
            "%s is a link that leads out of the folder; copy the file there if it is to be packed", full);
    if (place == FILE_BARRED)
        return error_set(walk->error, STATUS_UNUSABLE, "cannot read %s: %s", full, strerror(EACCES));
    if (place == FILE_ABSENT)
        return error_set(walk->error, STATUS_INVALID, "%s is neither a file nor a link to one; remove it",
                         full);
    return true;
}

static bool visit(struct walk *walk, const char *prefix, const char *name)
{
    char *path = xasprintf("%s%s%s", prefix, *prefix ? "/" : "", name);
    char *full = full_path(walk->package, path);
    struct stat status;
    bool done;

    if (lstat(full, &status) != 0)
        done = error_from_errno(walk->error, "cannot read %s", full);
    else
        done = S_ISDIR(status.st_mode) ? walk_folder(walk, path) : add_file(walk, path, full);
    free(full);
    free(path);
    return done;
}

static bool walk_folder(struct walk *walk, const char *prefix)
{
    char *full = full_path(walk->package, prefix);
    struct dirent **entries = NULL;
    const int count = scandir(full, &entries, NULL, NULL);
    bool going = count >= 0 || error_from_errno(walk->error, "cannot read the folder %s", full);

    for (int i = 0; i < count; i++) {
        going = going && (is_litter(entries[i]->d_name) || visit(walk, prefix, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    free(full);
    return going;
}

static bool add_part(struct package *package, const char *path, struct error *error)
{
    const bool is_content_types = text_equals_ignoring_case(path, &CONTENT_TYPES_NAME[1]);
    char *name = is_content_types ? xasprintf("/%s", path) : part_name_from_path(path);
    char *full = full_path(package, path);
    struct stat status;
    const bool exists = stat(full, &status) == 0;

    if (exists)
        package->parts[package->part_count++] = (struct part){
            .name = arena_keep(&package->strings, name),
            .path = arena_keep(&package->strings, path),
            .size = (uint64_t)status.st_size,
            .stored_size = (uint64_t)status.st_size,
        };
    else
        error_from_errno(error, "cannot read %s", full);
    free(full);
    free(name);
    return exists;
}

bool folder_list(struct package *package, const char *except, struct error *error)
{
    struct walk walk = {
        package, except ? realpath(except, NULL) : NULL, realpath(package->name, NULL), {0}, error};
    bool going =
        walk.root ? walk_folder(&walk, "") : error_from_errno(error, "cannot open %s", package->name);

    string_list_sort(&walk.paths);
    package->parts = xcalloc(walk.paths.count + 1, sizeof *package->parts);
    for (size_t i = 0; going && i < walk.paths.count; i++)
        going = add_part(package, walk.paths.items[i], error);
    string_list_free(&walk.paths);
    free(walk.root);
    free(walk.except);
    return going;
}

struct input *folder_open_part(const struct part *part, struct error *error)
{
    char *full = full_path(part->package, part->path);
    struct input *input = input_open(full, error);

    free(full);
    return input;
}
