#include "check/file_list.h"

#include "base/memory.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void add(struct file_list *files, const char *path, enum listed_kind kind, int cause)
{
    files->items = grow_array(files->items, &files->capacity, files->count + 1, sizeof *files->items);
    files->items[files->count++] = (struct listed_file){arena_keep(&files->paths, path), kind, cause};
}

static bool has_aas_extension(const char *name)
{
    static const char *const extensions[] = {".json", ".xml", ".aasx", ".jsonl", ".ndjson"};
    const char *extension = strrchr(name, '.');

    for (size_t i = 0; extension && i < COUNT_OF(extensions); i++)
        if (text_equals_ignoring_case(extension, extensions[i]))
            return true;
    return false;
}

/* A pattern matches the whole path or its last segments. */
static bool matches(const char *pattern, const char *path)
{
    for (const char *tail = path; tail; tail = strchr(tail, '/') ? strchr(tail, '/') + 1 : NULL)
        if (fnmatch(pattern, tail, FNM_PATHNAME) == 0)
            return true;
    return false;
}

static bool is_excluded(const struct file_list *files, const char *path)
{
    bool excluded = false;

    for (size_t i = 0; !excluded && files->excluded && i < files->excluded->count; i++) {
        const char *given = files->excluded->items[i];
        const char *start = given + (text_starts_with(given, "./") ? strlen("./") : 0);
        char *pattern = xstrndup(start, strlen(start) - text_ends_with(start, "/"));

        excluded = matches(pattern, path);
        free(pattern);
    }
    return excluded;
}

/* With "> report.xml" the shell has made that file already. */
static bool is_standard_output(const struct stat *file)
{
    struct stat output;

    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file->st_dev &&
           output.st_ino == file->st_ino;
}

/* Returns errno, or 0. */
static int list_folder(const char *path, struct string_list *names)
{
    DIR *folder = opendir(path);

    if (!folder)
        return errno;
    for (const struct dirent *entry; (errno = 0, entry = readdir(folder));)
        if (entry->d_name[0] != '.' && !text_equals(entry->d_name, "node_modules"))
            string_list_add(names, entry->d_name);

    const int cause = errno;

    closedir(folder);
    string_list_sort(names);
    return cause;
}

static void walk(struct file_list *files, const char *folder);

/* A link that leads nowhere counts, so that opening it says what is wrong. */
static bool is_file_to_check(const char *path, const char *name)
{
    struct stat status;

    return has_aas_extension(name) &&
           (stat(path, &status) != 0 || (S_ISREG(status.st_mode) && !is_standard_output(&status)));
}

static void add_entry(struct file_list *files, const char *path, const char *name)
{
    struct stat status;
    const bool is_known = lstat(path, &status) == 0;

    if (is_known && S_ISDIR(status.st_mode))
        walk(files, path);
    else if (is_known ? is_file_to_check(path, name) : errno != ENOENT)
        add(files, path, LISTED_FOUND, 0);
}

static void walk(struct file_list *files, const char *folder)
{
    struct string_list names = {0};
    const int cause = list_folder(folder, &names);

    if (cause)
        add(files, folder, LISTED_UNLISTABLE, cause);
    for (size_t i = 0; i < names.count; i++) {
        char *path = xasprintf("%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", names.items[i]);

        if (!is_excluded(files, path))
            add_entry(files, path, names.items[i]);
        free(path);
    }
    string_list_free(&names);
}

void file_list_add(struct file_list *files, const char *operand)
{
    const bool is_input = text_equals(operand, "-");
    struct stat status;

    if (!is_input && (stat(operand, &status) != 0 || S_ISREG(status.st_mode))) {
        add(files, operand, LISTED_NAMED, 0);
    } else if (is_input || !S_ISDIR(status.st_mode)) {
        add(files, operand, LISTED_STREAM, 0);
    } else {
        walk(files, operand);
        add(files, operand, LISTED_FOLDER_END, 0);
    }
}

void file_list_free(struct file_list *files)
{
    free(files->items);
    arena_free(&files->paths);
    *files = (struct file_list){0};
}
