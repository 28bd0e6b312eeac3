/* Writes the parts of a package into a folder, byte for byte, under their decoded names. */
#ifndef PACKAGE_EXTRACT_H
#define PACKAGE_EXTRACT_H

#include "base/progress.h"
#include "package/package.h"

/* Creates the folder if need be, and never writes outside it or through a symbolic link in it. No file gets
   its name before every part has been read and checked, so a failure leaves the folder as it was. */
bool package_extract(struct package *package, const char *folder, bool overwrite, struct progress *progress,
                     struct error *error);

#endif
