/* Inside package/: the two places where parts are kept, and the XML that ties them together. */
#ifndef PACKAGE_STORAGE_H
#define PACKAGE_STORAGE_H

#include "package/package.h"

/* Our own temporary files and folders start like this, and are never taken for parts. */
#define TEMPORARY_PREFIX ".aas-tools-"

/* No File's value may be longer. */
enum { LONGEST_ENTRY_NAME = 2048 };

/* These fill in package->parts. */
bool archive_list(struct package *package, struct input *input, const struct package_limits *given,
                  struct error *error);
bool folder_list(struct package *package, const char *except, struct error *error);

/* With `raw`, the bytes as they are in the archive, still compressed. */
struct input *archive_open_part(struct part *part, bool raw, struct error *error);
struct input *folder_open_part(const struct part *part, struct error *error);
void archive_close(struct package *package);
/* Whether this code of libzip blames the system, as opposed to the archive. */
bool archive_is_system_fault(int code);

/* Reads content types and relationships. A damaged part gets a fault; only an unusable file fails this. */
bool structure_read(struct package *package, struct error *error);

#endif
