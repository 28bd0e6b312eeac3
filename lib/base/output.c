#include "base/output.h"

#include "base/memory.h"
#include "base/setting.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 100 };

struct output {
    int descriptor;
    char *name;      /* for messages */
    char *target;    /* the path to replace; NULL when writing directly */
    char *temporary; /* the name in the meantime, if it has one */
};

bool write_fully(int descriptor, const void *bytes, size_t length)
{
    for (const char *next = bytes; length;) {
        const ssize_t count = write(descriptor, next, length);

        if (count >= 0) {
            next += count;
            length -= (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

static char *folder_of(const char *path)
{
    char *copy = xstrdup(path);
    char *folder = xstrdup(dirname(copy));

    free(copy);
    return folder;
}

/* Links the open file under a free name beside the target, or creates it there when none is open yet. */
static bool take_temporary_name(struct output *output)
{
    static atomic_uint names_tried;
    char *folder = folder_of(output->target);
    char *link = output->descriptor < 0 ? NULL : xasprintf("/proc/self/fd/%d", output->descriptor);

    for (unsigned attempt = 0; attempt < NAME_ATTEMPTS && !output->temporary; attempt++) {
        char *name = xasprintf("%s/.aas-tools-%ld-%u.tmp", folder, (long)getpid(), names_tried++);

        if (!link)
            output->descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (link ? linkat(AT_FDCWD, link, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 : output->descriptor >= 0) {
            output->temporary = name;
        } else {
            free(name);
            if (errno != EEXIST)
                break;
        }
    }
    free(link);
    free(folder);
    return output->temporary != NULL;
}

static void open_replacement(struct output *output, const char *path, const struct stat *old)
{
    /* Through a symbolic link, the file behind it is replaced. */
    output->target = old ? realpath(path, NULL) : xstrdup(path);
    if (!output->target || (old && access(path, W_OK) != 0))
        return;

    char *folder = folder_of(output->target);

    if (access("/proc/self/fd", F_OK) == 0)
        output->descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    free(folder);
    if (output->descriptor < 0)
        take_temporary_name(output);
    if (output->descriptor >= 0 && old)
        fchmod(output->descriptor, old->st_mode & 0777);
}

struct output *output_open(const char *path, struct error *error)
{
    const bool standard = text_equals(path, "-") || text_equals(path, "/dev/stdout");
    struct output *output = xmalloc(sizeof *output);
    struct stat old;

    *output = (struct output){.descriptor = -1, .name = xstrdup(standard ? "standard output" : path)};
    if (!*path)
        errno = ENOENT;
    else if (standard)
        output->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    else if (stat(path, &old) != 0)
        open_replacement(output, path, NULL);
    else if (S_ISREG(old.st_mode))
        open_replacement(output, path, &old);
    else
        output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (output->descriptor >= 0)
        return output;
    error_from_errno(error, "cannot write %s", *path ? output->name : "a file with an empty name");
    output_discard(output);
    return NULL;
}

bool output_write(struct output *output, const void *bytes, size_t length, struct error *error)
{
    return write_fully(output->descriptor, bytes, length) ||
           error_from_errno(error, "cannot write %s", output->name);
}

int output_seekable_descriptor(const struct output *output)
{
    return output->target ? output->descriptor : -1;
}

static bool replace_target(struct output *output)
{
    if ((!output->temporary && !take_temporary_name(output)) ||
        rename(output->temporary, output->target) != 0)
        return false;
    free(output->temporary);
    output->temporary = NULL;
    return true;
}

bool output_commit(struct output *output, struct error *error)
{
    const bool done = !output->target || (fsync(output->descriptor) == 0 && replace_target(output)) ||
                      error_from_errno(error, "cannot write %s", output->name);

    output_discard(output);
    return done;
}

/* A nameless file gets a free name in one step. */
static bool take_name(struct output *output, bool may_replace)
{
    char link[sizeof "/proc/self/fd/" + 3 * sizeof(int)];
    struct stat status;

    snprintf(link, sizeof link, "/proc/self/fd/%d", output->descriptor);
    if (!output->temporary && linkat(AT_FDCWD, link, AT_FDCWD, output->target, AT_SYMLINK_FOLLOW) == 0)
        return true;
    if (may_replace || lstat(output->target, &status) != 0)
        return replace_target(output);
    errno = EEXIST;
    return false;
}

/* Syncing a file system also waits for the files of others, so it pays only for many. */
static bool sync_all(struct output *const *outputs, size_t count, struct error *error)
{
    enum { MANY = 32 };
    struct stat last = {0};
    struct stat status = {0};

    for (size_t i = 0; i < count; last = status, i++) {
        const int descriptor = outputs[i]->descriptor;

        if (count < MANY ? fsync(descriptor) != 0
                         : fstat(descriptor, &status) != 0 ||
                               ((!i || status.st_dev != last.st_dev) && syncfs(descriptor) != 0))
            return error_from_errno(error, "cannot write %s", outputs[i]->name);
    }
    return true;
}

size_t output_commit_all(struct output *const *outputs, size_t count, bool may_replace, struct error *error)
{
    bool going = sync_all(outputs, count, error);
    size_t named = 0;

    for (size_t i = 0; i < count; i++) {
        going = going && (!outputs[i]->target || take_name(outputs[i], may_replace) ||
                          error_from_errno(error, "cannot write %s", outputs[i]->name));
        named += going;
        output_discard(outputs[i]);
    }
    return named;
}

void output_discard(struct output *output)
{
    if (!output)
        return;
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    free(output->name);
    free(output);
}

bool output_would_replace(const char *output, const char *input)
{
    struct stat written;
    struct stat read;

    return output && input && !text_equals(output, "-") && stat(output, &written) == 0 &&
           S_ISREG(written.st_mode) &&
           (text_equals(input, "-") ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0 &&
           read.st_dev == written.st_dev && read.st_ino == written.st_ino;
}

int open_scratch_file(struct error *error)
{
    const char *folder = setting("TMPDIR") ? setting("TMPDIR") : "/tmp";
    char *name = xasprintf("%s/aas-tools-XXXXXX", folder);
    const int descriptor = mkostemp(name, O_CLOEXEC);

    if (descriptor < 0)
        error_from_errno(error, "cannot create a temporary file in %s (TMPDIR names the folder)", folder);
    else
        unlink(name);
    free(name);
    return descriptor;
}
