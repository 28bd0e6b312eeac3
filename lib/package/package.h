/* An Open Packaging Conventions package, opened for reading: from a ZIP archive, or from the folder that one
   was extracted to. Reading is generous. What deviates is recorded here for the checker to name, so any ZIP
   archive opens, even one without content types or relationships. All strings live as long as the package. */
#ifndef PACKAGE_PACKAGE_H
#define PACKAGE_PACKAGE_H

#include "base/arena.h"
#include "base/input.h"
#include "base/map.h"

#include <stdint.h>

/* They are checked against the archive's directory, and no part is read past the size that it declares. */
struct package_limits {
    uint64_t size;      /* of all parts together, unpacked */
    uint64_t parts;     /* entries in the archive */
    uint64_t expansion; /* unpacked size over packed size, for packages above EXPANSION_FREE_SIZE */
};

/* clang-format off */
#define PACKAGE_DEFAULT_LIMITS {UINT64_C(64) << 30, 100000, 500}
/* clang-format on */

enum { EXPANSION_FREE_SIZE = 256 << 20 };

/* The liberties that it took to find a part from a reference. */
enum liberty {
    LIBERTY_CASE = 1,      /* the letters differ in case */
    LIBERTY_SPELLING = 2,  /* percent-encoding or slashes differ */
    LIBERTY_FROM_ROOT = 4, /* a relative reference that only fits when taken from the root */
    LIBERTY_FILE_URI = 8,  /* it starts with "file:" */
};

struct relationship {
    const char *id; /* these three are "" when missing */
    const char *type;
    const char *target;
    bool external;      /* TargetMode="External" */
    bool unknown_mode;  /* a TargetMode that is neither that nor "Internal" */
    struct part *part;  /* the part that the target names, even when it claims to be external; or NULL */
    unsigned liberties; /* enum liberty */
    unsigned line;
    unsigned column;
};

struct relationships {
    struct part *file; /* the .rels part that holds them, or NULL */
    struct relationship *items;
    size_t count;
};

/* A Default or Override element of [Content_Types].xml. */
struct type_declaration {
    const char *subject; /* the extension, or the part name */
    const char *type;
    bool is_override;
    bool repeated;           /* an earlier declaration has the same subject, and counts */
    const struct part *part; /* the part of an override, if it exists */
    unsigned line;
    unsigned column;
};

enum part_role {
    ROLE_ORPHAN, /* no chain of relationships leads to it */
    ROLE_CONTENT_TYPES,
    ROLE_RELATIONSHIPS,
    /* aasx_survey assigns the rest. */
    ROLE_OTHER,
    ROLE_ATTACHMENT,
    ROLE_THUMBNAIL,
    ROLE_CORE_PROPERTIES,
    ROLE_SIGNATURE_ORIGIN,
    ROLE_SIGNATURE,
    ROLE_CERTIFICATE,
    ROLE_ORIGIN,
    ROLE_MODEL,
};

enum compression { COMPRESSION_NONE, COMPRESSION_DEFLATE, COMPRESSION_OTHER };

struct part {
    struct package *package;
    const char *name;         /* a slash, then the name of the ZIP entry as it is */
    const char *path;         /* decoded, without that slash */
    const char *content_type; /* NULL when none is declared */
    bool has_own_type;        /* from an Override, not from its extension */
    enum part_role role;
    struct relationships relationships; /* those that start here */
    const struct part *twin;            /* an earlier part whose name OPC counts as the same */
    uint64_t size;

    /* Why a content types or relationships part could not be read to its end; NULL when it could. */
    const char *fault;
    unsigned fault_line;
    bool sourceless; /* a relationships part for a part that does not exist */

    /* How it is kept. */
    uint64_t entry;
    uint64_t stored_size;
    uint32_t checksum;
    enum compression compression;
    bool encrypted; /* by ZIP's own means */
    bool is_link;   /* marked as a symbolic link */
    bool verified;  /* it was read to its end, and had the declared size and checksum */
};

struct package {
    const char *name;   /* for messages: the path as given */
    struct part *parts; /* in the order of the archive, or of their paths in a folder */
    size_t part_count;
    struct relationships relationships; /* those of the package itself */
    struct part *content_types;         /* NULL when there is no [Content_Types].xml */
    struct type_declaration *declarations;
    size_t declaration_count;

    bool streamed; /* the archive gives sizes after the data, in ZIP data descriptors */

    struct zip *archive;      /* NULL for a folder */
    int descriptor;           /* of the archive, for pread */
    size_t structure_entries; /* declarations and relationships */
    struct map by_name;
    struct map by_key;
    struct arena strings;
};

static inline size_t part_index(const struct part *part)
{
    return (size_t)(part - part->package->parts);
}

enum { PACKAGE_SIGNATURE_SIZE = 512 };

/* Whether these first bytes are for package_open: a ZIP archive, or an encrypted file that it will explain.
 */
bool package_recognise(const char *bytes, size_t length);

/* The input may be a pipe, and stays the caller's. NULL limits are the default ones, for a tool
   that has no options to raise them. */
struct package *package_open(struct input *input, const struct package_limits *limits, struct error *error);
/* A link that leads out of the folder is an error. The file `except`, if there is one, is no part. */
struct package *package_open_folder(const char *path, const char *except, struct error *error);
void package_close(struct package *package);

/* The part that a relationship's target or a URI in `source` names, or NULL. A NULL source is the package
   itself. `liberties` may be NULL. */
struct part *package_find(const struct package *package, const struct part *source, const char *reference,
                          unsigned *liberties);

/* The content as a stream named PACKAGE!/PART. Reading fails where size or checksum are not as declared. */
struct input *part_open(struct part *part, struct error *error);
/* Reads the part to its end, unless that was done before. */
bool part_verify(struct part *part, struct error *error);
/* The message of a failed read, without the PACKAGE!/PART in front. */
const char *part_error_cause(const struct part *part, const struct error *error);

#endif
