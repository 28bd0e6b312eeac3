/* Writes many small ZIP archives. libzip sets up a compressor for each entry and needs the process's time
   zone to itself; a press keeps one compressor, and each thread may have a press. It knows no ZIP64. */
#ifndef PACKAGE_ZIP_PRESS_H
#define PACKAGE_ZIP_PRESS_H

#include "base/output.h"
#include "package/zip_writer.h"

struct zip_press;

/* Entries get the date that zip_entry_time gave. */
struct zip_press *zip_press_new(time_t time) NEVER_NULL;
void zip_press_free(struct zip_press *press);

/* Whether the items can be read, and are within the limits. */
bool zip_press_takes(const struct zip_item *items, size_t count, struct error *error);
bool zip_press_write(struct zip_press *press, const struct zip_item *items, size_t count,
                     struct output *output, struct error *error);

#endif
