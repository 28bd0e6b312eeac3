/* Checks an AASX package: the container, its model parts, and the files that they name. */
#ifndef CHECK_PACKAGE_PACKAGE_H
#define CHECK_PACKAGE_PACKAGE_H

#include "check/checker.h"
#include "package/aasx.h"

/* A package that cannot be opened is a finding. False means that the input failed. */
bool check_package(struct input *input, const struct check_options *options, struct findings *findings,
                   struct error *error);

#endif
