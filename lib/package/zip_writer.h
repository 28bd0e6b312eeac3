/* Writes a reproducible ZIP archive through libzip, of exactly these entries. writer.h makes a package. */
#ifndef PACKAGE_ZIP_WRITER_H
#define PACKAGE_ZIP_WRITER_H

#include "package/writer.h"

#include <time.h>

struct zip_item {
    const char *name; /* with its leading slash */
    const char *type; /* NULL for content types and relationships */
    struct part_content content;
};

/* SOURCE_DATE_EPOCH, within the years that ZIP can express. */
bool zip_entry_time(time_t *time, struct error *error);

bool zip_writer_write(const struct zip_item *items, size_t count, const char *path, struct progress *progress,
                      struct error *error);

#endif
