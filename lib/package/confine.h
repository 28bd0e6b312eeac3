/* Files that must lie within one folder, wherever symbolic links may lead. */
#ifndef PACKAGE_CONFINE_H
#define PACKAGE_CONFINE_H

enum confinement {
    FILE_INSIDE,
    FILE_ABSENT,
    FILE_OUTSIDE,
    FILE_BARRED /* a folder on the way may not be searched */
};

/* Looks for a regular file at the relative `path` below `root`, which realpath(3) has made.
   Where it is inside, *real gets its path without links, for the caller to free. */
enum confinement confine(const char *root, const char *path, char **real);

#endif
