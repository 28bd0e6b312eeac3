/* Runs a scenario on the modules of a line file. */
#ifndef PLANT_MODULE_LINE_SETUP_H
#define PLANT_MODULE_LINE_SETUP_H

#include "package/package.h"
#include "plant/module/line.h"
#include "plant/module/session.h"

bool run_line(struct session *session, const char *path, enum scenario scenario,
              const struct package_limits *limits, struct error *error);

#endif
