/* Inside opc/: writes a reproducible ZIP archive through libzip. */
#ifndef PACKAGE_ZIPPER_H
#define PACKAGE_ZIPPER_H

#include "package/writer.h"

struct zip_item {
    const char *name; /* with its leading slash */
    const char *type; /* NULL for content types and relationships */
    struct part_content content;
};

bool zipper_write(const struct zip_item *items, size_t count, const char *path, struct progress *progress,
                  struct error *error);

#endif
