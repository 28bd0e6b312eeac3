#include "package/extract.h"

#include "base/escape.h"
#include "base/list.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "package/name.h"
#include "package/storage.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The parts wait here under their numbers. After a kill, the next extraction clears it away. */
#define STAGE_NAME TEMPORARY_PREFIX "unpack.tmp"

enum { CHUNK_SIZE = 256 * 1024, FOLDER_FLAGS = O_RDONLY | O_DIRECTORY | O_CLOEXEC };

struct extraction {
    struct package *package;
    const char *folder_name;
    int folder;
    int stage;
    bool overwrite;
    char *chunk;
    struct progress *progress;
    struct error *error;
};

static bool refuse(const struct part *part, const char *reason, struct error *error)
{
    return error_set(error, STATUS_INVALID, "%s: the entry %s %s; nothing was extracted", part->package->name,
                     quote(part->name + 1).text, reason);
}

static const char *obstacle(const struct part *part, const struct map *paths)
{
    const char *hazard = part_name_hazard(part->name);

    if (hazard || part->is_link)
        return hazard ? hazard : "is a symbolic link";
    if (text_starts_with(part->path, TEMPORARY_PREFIX))
        return "has a name that is reserved for temporary files";
    if (strlen(part->path) >= PATH_MAX)
        return "has a name that is too long for a file";
    if (map_get(paths, part->path, strlen(part->path)) != part)
        return "has the same name as an earlier one";
    for (const char *segment = part->path;; segment++) {
        const size_t length = strcspn(segment, "/");

        segment += length;
        if (length > NAME_MAX)
            return "has a name that is too long for a file";
        if (!*segment)
            return NULL;
        if (map_get(paths, part->path, (size_t)(segment - part->path)))
            return "lies in a folder that has the name of another entry";
    }
}

static bool check_names(struct package *package, struct error *error)
{
    struct map paths = {0};
    bool safe = true;

    for (size_t i = 0; i < package->part_count; i++)
        map_add(&paths, package->parts[i].path, strlen(package->parts[i].path), &package->parts[i]);
    for (size_t i = 0; safe && i < package->part_count; i++) {
        const char *reason = obstacle(&package->parts[i], &paths);

        safe = !reason || refuse(&package->parts[i], reason, error);
    }
    map_free(&paths);
    return safe;
}

/* Opens the folder that holds the path, through no link. On failure errno says why, and *end where. */
static int open_parent(int root, const char *path, bool create, const char **end)
{
    int folder = fcntl(root, F_DUPFD_CLOEXEC, 0);

    *end = path;
    for (const char *slash; folder >= 0 && (slash = strchr(*end, '/')); *end = slash + (folder >= 0)) {
        char name[NAME_MAX + 1];
        const int parent = folder;

        snprintf(name, sizeof name, "%.*s", (int)(slash - *end), *end);
        folder = openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW);
        if (folder < 0 && errno == ENOENT && create && mkdirat(parent, name, 0777) == 0)
            folder = openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW);

        const int cause = errno;

        close(parent);
        errno = cause;
    }
    return folder;
}

static bool cannot_write(const struct extraction *job, const struct part *part)
{
    return error_from_errno(job->error, "cannot write %s/%s", job->folder_name, part->path);
}

static bool check_existing(const struct extraction *job, const struct part *part, int parent,
                           const char *name)
{
    struct stat status;

    if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        if (!S_ISREG(status.st_mode))
            return error_set(job->error, STATUS_INVALID, "%s/%s is %s; remove it, or choose another folder",
                             job->folder_name, part->path,
                             S_ISLNK(status.st_mode) ? "a symbolic link" : "in the way of a file");
        if (!job->overwrite)
            return error_set(job->error, STATUS_INVALID,
                             "%s/%s exists already; choose another folder, or overwrite it with --force",
                             job->folder_name, part->path);
    }
    return faccessat(parent, ".", W_OK, 0) == 0 || cannot_write(job, part);
}

static bool check_destination(const struct extraction *job, const struct part *part)
{
    const char *end;
    const int parent = open_parent(job->folder, part->path, false, &end);

    if (parent < 0 && (errno == ENOTDIR || errno == ELOOP))
        return error_set(
            job->error, STATUS_INVALID,
            "%s/%.*s is a symbolic link or a file, not a folder; remove it, or choose another folder",
            job->folder_name, (int)(end - part->path), part->path);
    if (parent < 0)
        return errno == ENOENT || cannot_write(job, part);

    const bool is_free = check_existing(job, part, parent, end);

    close(parent);
    return is_free;
}

struct staged_name {
    char text[24];
};

static struct staged_name staged_name(const struct part *part)
{
    struct staged_name name;

    snprintf(name.text, sizeof name.text, "%td", part - part->package->parts);
    return name;
}

static bool copy_content(const struct extraction *job, struct part *part, int file)
{
    struct input *input = part_open(part, job->error);
    ssize_t count = -1;

    while (input && (count = input_read(input, job->chunk, CHUNK_SIZE, job->error)) > 0)
        if (!(write_fully(file, job->chunk, (size_t)count) || cannot_write(job, part)) ||
            !progress_advance(job->progress, (uint64_t)count, job->error))
            break;
    input_close(input);
    return count == 0;
}

static bool stage_part(const struct extraction *job, struct part *part)
{
    const int file =
        openat(job->stage, staged_name(part).text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

    if (file < 0)
        return cannot_write(job, part);

    const bool copied = copy_content(job, part, file);

    return (close(file) == 0 || !copied || cannot_write(job, part)) && copied;
}

/* A file may have appeared since the check, or differ only by case on a file system that ignores it. */
static bool move_part(const struct extraction *job, const struct part *part, int parent, const char *name)
{
    const struct staged_name staged = staged_name(part);
    struct stat status;

    if (job->overwrite)
        return renameat(job->stage, staged.text, parent, name) == 0;
    /* musl has neither the function nor the name of its flag, RENAME_NOREPLACE. */
    if (syscall(SYS_renameat2, job->stage, staged.text, parent, name, 1U) == 0)
        return true;
    if (errno != EINVAL && errno != ENOSYS)
        return false;
    /* Network shares and the folders of virtual machines lack RENAME_NOREPLACE. */
    if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        errno = EEXIST;
        return false;
    }
    return renameat(job->stage, staged.text, parent, name) == 0;
}

/* With `move` unset it only makes the folders, which is the last step that needs room on the disk. */
static bool place_part(const struct extraction *job, const struct part *part, bool move)
{
    const char *name;
    const int parent = open_parent(job->folder, part->path, true, &name);
    const bool placed =
        (parent >= 0 && (!move || move_part(job, part, parent, name))) || cannot_write(job, part);

    if (parent >= 0)
        close(parent);
    return placed;
}

static void remove_stage(int folder)
{
    const int stage = openat(folder, STAGE_NAME, FOLDER_FLAGS | O_NOFOLLOW);
    DIR *entries = stage < 0 ? NULL : fdopendir(stage);

    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));)
        unlinkat(stage, entry->d_name, 0);
    closedir(entries);
    unlinkat(folder, STAGE_NAME, AT_REMOVEDIR);
}

static bool open_stage(struct extraction *job)
{
    remove_stage(job->folder);
    if (mkdirat(job->folder, STAGE_NAME, 0700) == 0)
        job->stage = openat(job->folder, STAGE_NAME, FOLDER_FLAGS | O_NOFOLLOW);
    return job->stage >= 0 || error_from_errno(job->error, "cannot write in %s", job->folder_name);
}

static bool extract_all(struct extraction *job)
{
    struct part *const parts = job->package->parts;
    const size_t count = job->package->part_count;
    uint64_t total = 0;
    bool going = true;

    /* Two extractions into one folder take turns, where the file system has locks. */
    flock(job->folder, LOCK_EX);
    for (size_t i = 0; going && i < count; i++) {
        going = check_destination(job, &parts[i]);
        total += parts[i].size;
    }
    if (!going || !open_stage(job))
        return false;
    progress_begin(job->progress, total);
    for (size_t i = 0; going && i < count; i++)
        going = stage_part(job, &parts[i]);
    for (size_t i = 0; going && i < count; i++)
        going = place_part(job, &parts[i], false);
    for (size_t i = 0; going && i < count; i++)
        going = place_part(job, &parts[i], true);
    close(job->stage);
    remove_stage(job->folder);
    return going;
}

/* Like mkdir -p, and lists what it made. */
static int make_folder(const char *path, struct string_list *made, struct error *error)
{
    int cause = 0;

    for (const char *end = path; *end;) {
        end += strspn(end, "/");
        end += strcspn(end, "/");

        char *start = xstrndup(path, (size_t)(end - path));

        if (mkdir(start, 0777) == 0)
            string_list_add(made, start);
        else if (errno != EEXIST && !cause)
            cause = errno;
        free(start);
    }

    const int folder = open(path, FOLDER_FLAGS);

    if (folder < 0) {
        errno = cause ? cause : errno;
        error_from_errno(error, "cannot use %s as a folder", path);
    }
    return folder;
}

bool package_extract(struct package *package, const char *folder, bool overwrite, struct progress *progress,
                     struct error *error)
{
    if (!check_names(package, error))
        return false;

    struct string_list made = {0};
    struct extraction job = {.package = package,
                             .folder_name = folder,
                             .folder = make_folder(folder, &made, error),
                             .stage = -1,
                             .overwrite = overwrite,
                             .chunk = xmalloc(CHUNK_SIZE),
                             .progress = progress,
                             .error = error};
    const bool done = job.folder >= 0 && extract_all(&job);

    if (job.folder >= 0)
        close(job.folder);
    for (size_t i = made.count; !done && i > 0; i--)
        rmdir(made.items[i - 1]);
    string_list_free(&made);
    free(job.chunk);
    return done;
}
