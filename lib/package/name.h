/* Part names (ECMA-376 part 2, "Part names") and the URI references that point at them.
   A name starts with a slash and is percent-encoded: /aasx/Pr%C3%BCfung.pdf.
   A path is what it stands for in a folder: aasx/Prüfung.pdf. The caller frees each new string. */
#ifndef PACKAGE_NAME_H
#define PACKAGE_NAME_H

#include "base/compiler.h"

#include <stdbool.h>

#define CONTENT_TYPES_NAME "/[Content_Types].xml"

/* Why OPC forbids the name ("has an empty segment"), or NULL. */
const char *part_name_fault(const char *name);
/* Why the name must not become a file below a folder, or NULL. */
const char *part_name_hazard(const char *name);

/* Undoes percent-encoding, but for %00. */
char *percent_decode(const char *text) NEVER_NULL;
/* A legal name for any path. What no name can hold becomes an underscore. */
char *part_name_from_path(const char *path) NEVER_NULL;
/* A name like this one that every reader takes. Apache POI, and so AAS4J, cannot open a package with %20 or
   any other percent-encoded space or ASCII character in a name; Windows has no files with ":" or "*". */
char *part_name_portable(const char *name) NEVER_NULL;
/* Equal for the paths of two names that OPC counts as one. */
char *part_key(const char *path) NEVER_NULL;
/* What follows the last dot of the last segment; "" where there is none. */
const char *part_extension(const char *name) NEVER_NULL;

/* The name that a reference means in the part `base`; "/" is the package itself. Backslashes count as
   slashes, and ".." stops at the root. */
char *part_name_resolve(const char *base, const char *reference) NEVER_NULL;

/* /a/b.xml has its relationships in /a/_rels/b.xml.rels, and "/" in /_rels/.rels. */
char *relationships_name(const char *source) NEVER_NULL;
/* The reverse; NULL where the name is not that of a relationships part. */
char *relationships_source(const char *name);

/* The path in a reference that may name a part or a local file: the reference itself, or what follows
   "file:". NULL for any other URL, and for an empty reference. */
const char *reference_local_path(const char *reference);
/* "#page=3" where the value ends so and that is not in the path that it found; otherwise "". */
const char *value_fragment(const char *value, const char *found_path);

#endif
