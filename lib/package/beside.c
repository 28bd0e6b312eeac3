#include "package/beside.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"

#include <stdlib.h>

/* A path such as /aasx/files/a.pdf tells where the file is to be in the package. In the folder it may lack
   the first folder, or the first two. */
static enum confinement search(const char *folder, const char *path, char **real)
{
    const char *rest = path + strspn(path, "/");
    enum confinement place = confine(folder, rest, real);

    for (int dropped = 0; dropped < 2 && text_starts_with(path + strspn(path, "/"), "aasx/"); dropped++) {
        if (place != FILE_ABSENT || !strchr(rest, '/'))
            break;
        rest = strchr(rest, '/') + 1;
        place = confine(folder, rest, real);
    }
    return place;
}

/* A value is a URI reference, or just a path; either may end in a fragment. */
static void list_readings(struct string_list *readings, const char *reference)
{
    char *path = xstrdup(reference);

    for (char *backslash = path; (backslash = strchr(backslash, '\\'));)
        *backslash = '/';
    for (char *fragment = strchr(path, '#');; fragment = NULL) {
        char *decoded = percent_decode(path);

        string_list_add(readings, decoded);
        if (!text_equals(decoded, path))
            string_list_add(readings, path);
        free(decoded);
        if (!fragment)
            break;
        *fragment = '\0';
    }
    free(path);
}

enum confinement beside_find(const char *folder, const char *reference, char **path, char **real)
{
    enum confinement place = FILE_ABSENT;
    struct string_list readings = {0};

    list_readings(&readings, reference);
    for (size_t i = 0; i < readings.count && place == FILE_ABSENT; i++) {
        place = search(folder, readings.items[i], real);
        if (place == FILE_INSIDE)
            *path = xstrdup(readings.items[i]);
    }
    string_list_free(&readings);
    return place;
}
