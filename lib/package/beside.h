/* The files that a model outside a package names, in the folder that stands for the package. */
#ifndef PACKAGE_BESIDE_H
#define PACKAGE_BESIDE_H

#include "package/confine.h"

/* `folder` is from realpath(3), and `reference` from reference_local_path. Where the file is inside, *path
   gets the reference as it was understood and *real the file's own path, both for the caller to free. */
enum confinement beside_find(const char *folder, const char *reference, char **path, char **real);

#endif
