#include "package/confine.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Judged by the text alone, so that the answer tells nothing of what exists outside. */
static bool climbs_out(const char *path)
{
    size_t depth = 0;

    for (const char *segment = path; *segment;) {
        const size_t length = strcspn(segment, "/");

        if (length == 2 && text_starts_with(segment, "..")) {
            if (depth-- == 0)
                return true;
        } else if (length > 1 || (length && *segment != '.')) {
            depth++;
        }
        segment += length + (segment[length] == '/');
    }
    return false;
}

static bool is_within(const char *root, const char *path)
{
    const size_t length = strlen(root);

    return text_equals(root, "/") || (strncmp(root, path, length) == 0 && strchr("/", path[length]));
}

enum confinement confine(const char *root, const char *path, char **real)
{
    if (climbs_out(path))
        return FILE_OUTSIDE;

    char *joined = xasprintf("%s/%s", root, path);
    char *found = realpath(joined, NULL);
    enum confinement result = FILE_ABSENT;
    struct stat status;

    if (!found && errno == EACCES)
        result = FILE_BARRED;
    else if (found && !is_within(root, found))
        result = FILE_OUTSIDE;
    else if (found && stat(found, &status) == 0 && S_ISREG(status.st_mode))
        result = FILE_INSIDE;
    if (result == FILE_INSIDE)
        *real = found;
    else
        free(found);
    free(joined);
    return result;
}
