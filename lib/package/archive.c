/* Opens a ZIP archive through libzip, and lists its parts within the limits. */
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "base/utf8.h"
#include "package/media.h"
#include "package/name.h"
#include "package/storage.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

enum { SPOOL_CHUNK_SIZE = 128 * 1024 };

/* Here and below, `given` is NULL in a tool that has no options for the limits. */
static struct package_limits limits_of(const struct package_limits *given)
{
    return given ? *given : (struct package_limits)PACKAGE_DEFAULT_LIMITS;
}

static bool refuse_size(const char *name, const struct package_limits *given, struct error *error)
{
    return error_set(error, STATUS_INVALID,
                     "%s holds more than the limit of %" PRIu64 " bytes; if you trust it, raise --max-size",
                     name, limits_of(given).size);
}

/* The directory of an archive is at its end, so what comes through a pipe goes to a file first. */
static int spool(struct input *input, const struct package_limits *given, struct error *error)
{
    const int descriptor = open_scratch_file(error);
    char *chunk = xmalloc(SPOOL_CHUNK_SIZE);
    bool going = descriptor >= 0;
    ssize_t count = -1;

    for (uint64_t total = 0; going && (count = input_read(input, chunk, SPOOL_CHUNK_SIZE, error)) > 0;) {
        total += (uint64_t)count;
        if (total > limits_of(given).size)
            going = refuse_size(input_name(input), given, error);
        else if (!write_fully(descriptor, chunk, (size_t)count))
            going = error_from_errno(error, "cannot keep %s in a temporary file (TMPDIR names the folder)",
                                     input_name(input));
    }
    free(chunk);
    if (count != 0 && descriptor >= 0)
        close(descriptor);
    return count == 0 ? descriptor : -1;
}

static int own_descriptor(struct input *input, const struct package_limits *given, struct error *error)
{
    if (input_seekable_descriptor(input) < 0)
        return spool(input, given, error);

    const int descriptor = fcntl(input_seekable_descriptor(input), F_DUPFD_CLOEXEC, 0);

    if (descriptor < 0)
        error_from_errno(error, "cannot read %s", input_name(input));
    return descriptor;
}

bool package_recognise(const char *bytes, size_t length)
{
    /* An entry; the end of an empty archive; the mark of one that was written as a stream. */
    static const char *const signatures[] = {"PK\3\4", "PK\5\6", "PK\7\10"};

    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (length >= strlen(signatures[i]) && memcmp(bytes, signatures[i], strlen(signatures[i])) == 0)
            return true;
    return media_is_encrypted(bytes, length);
}

static bool starts_like_archive(struct input *input, struct error *error)
{
    size_t length;
    const char *start = input_peek(input, MEDIA_SNIFF_SIZE, &length, error);
    const char *name = input_name(input);

    if (!start)
        return false;
    if (media_is_encrypted(start, length))
        return error_set(error, STATUS_INVALID, "%s " ENCRYPTED_ADVICE, name);
    if (package_recognise(start, length))
        return true;
    if (text_starts_with(start, "version https://git-lfs"))
        return error_set(error, STATUS_INVALID, "%s is a Git LFS pointer; fetch the package: git lfs pull",
                         name);
    if (!length)
        return error_set(error, STATUS_INVALID, "%s is not a package: it is empty", name);

    const char first = start[strspn(start, "\xEF\xBB\xBF \t\r\n")];

    return error_set(error, STATUS_INVALID, "%s is not a package: it does not start like a ZIP archive%s",
                     name, first == '{' || first == '<' ? "; aasx-pack makes one of JSON or XML" : "");
}

bool archive_is_system_fault(int code)
{
    return code == ZIP_ER_READ || code == ZIP_ER_OPEN || code == ZIP_ER_MEMORY;
}

static bool refuse_archive(const char *name, int code, struct error *error)
{
    zip_error_t cause;

    zip_error_init_with_code(&cause, code);
    if (archive_is_system_fault(code))
        error_set(error, STATUS_UNUSABLE, "cannot read %s: %s", name, zip_error_strerror(&cause));
    else
        error_set(error, STATUS_INVALID, "%s is a damaged ZIP archive: %s; copy or export it again", name,
                  code == ZIP_ER_NOZIP ? "the directory at its end is missing, so it was probably cut short"
                                       : zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

static bool is_link(zip_t *archive, zip_uint64_t entry)
{
    zip_uint8_t system;
    zip_uint32_t attributes;

    if (zip_file_get_external_attributes(archive, entry, 0, &system, &attributes) != 0)
        return false;
    return (system == ZIP_OPSYS_UNIX || system == ZIP_OPSYS_OS_X) && S_ISLNK(attributes >> 16);
}

/* An entry for a folder is no part, but one that could do harm must be seen. */
static bool is_plain_folder(zip_t *archive, const zip_stat_t *entry)
{
    if (entry->size || !text_ends_with(entry->name, "/") || is_link(archive, entry->index))
        return false;

    char *name = xasprintf("/%sx", entry->name);
    const bool is_harmless = !part_name_hazard(name);

    free(name);
    return is_harmless;
}

static void add_part(struct package *package, const zip_stat_t *entry)
{
    /* libzip takes a name with a control character for code page 437, which would hide it. */
    const char *raw = zip_get_name(package->archive, entry->index, ZIP_FL_ENC_RAW);
    const char *name = raw && utf8_is_valid(raw, strlen(raw)) ? raw : entry->name;
    char *path = percent_decode(name);

    package->parts[package->part_count++] = (struct part){
        .name = arena_printf(&package->strings, "/%s", name),
        .path = arena_keep(&package->strings, path),
        .size = entry->size,
        .entry = entry->index,
        .stored_size = entry->comp_size,
        .checksum = entry->crc,
        .compression = entry->comp_method == ZIP_CM_STORE     ? COMPRESSION_NONE
                       : entry->comp_method == ZIP_CM_DEFLATE ? COMPRESSION_DEFLATE
                                                              : COMPRESSION_OTHER,
        .encrypted = entry->encryption_method != ZIP_EM_NONE,
        .is_link = is_link(package->archive, entry->index),
    };
    free(path);
}

/* Entries may share their data, and that may unpack to nothing. It takes as long as if it did not. */
static uint64_t bytes_to_inflate(const zip_stat_t *entry, uint64_t packed_size)
{
    return entry->comp_size < packed_size ? entry->comp_size : packed_size;
}

static bool check_expansion(const struct package *package, uint64_t size, uint64_t packed_size,
                            const struct package_limits *given, struct error *error)
{
    const uint64_t limit = limits_of(given).expansion;

    return size <= EXPANSION_FREE_SIZE || size / packed_size <= limit ||
           error_set(error, STATUS_INVALID,
                     "%s expands to %" PRIu64 " times its size, more than the limit of %" PRIu64
                     "; if you trust it, raise --max-expansion",
                     package->name, size / packed_size, limit);
}

static bool list_entries(struct package *package, uint64_t packed_size, const struct package_limits *given,
                         struct error *error)
{
    const struct package_limits limits = limits_of(given);
    const uint64_t count = (uint64_t)zip_get_num_entries(package->archive, 0);
    uint64_t unpacked = 0;
    uint64_t stored = 0;

    if (count > limits.parts)
        return error_set(error, STATUS_INVALID,
                         "%s has %" PRIu64 " entries, more than the limit of %" PRIu64
                         "; if you trust it, raise --max-parts",
                         package->name, count, limits.parts);
    package->parts = xcalloc((size_t)count + 1, sizeof *package->parts);
    for (uint64_t i = 0; i < count; i++) {
        zip_stat_t entry;

        if (zip_stat_index(package->archive, i, 0, &entry) != 0)
            return refuse_archive(package->name, zip_error_code_zip(zip_get_error(package->archive)), error);
        if (entry.size > limits.size - unpacked)
            return refuse_size(package->name, given, error);
        unpacked += entry.size;
        stored += bytes_to_inflate(&entry, packed_size);
        if (strlen(entry.name) > LONGEST_ENTRY_NAME)
            return error_set(error, STATUS_INVALID,
                             "%s has an entry whose name is above the limit of %d bytes", package->name,
                             LONGEST_ENTRY_NAME);
        if (!is_plain_folder(package->archive, &entry))
            add_part(package, &entry);
    }
    return check_expansion(package, unpacked > stored ? unpacked : stored, packed_size, given, error);
}

/* libzip does not tell. A writer that uses them does so from its first entry with content on. */
static bool has_data_descriptor(int descriptor)
{
    enum { FLAGS = 6, STORED_SIZE = 18, NAME_SIZE = 26, EXTRA_SIZE = 28, HEADER_SIZE = 30, MOST_TRIES = 20 };
    enum { DATA_DESCRIPTOR_FLAG = 1 << 3 };
    unsigned char header[HEADER_SIZE];
    off_t offset = 0;

    for (int i = 0; i < MOST_TRIES && pread(descriptor, header, sizeof header, offset) == HEADER_SIZE; i++) {
        if (memcmp(header, "PK\3\4", 4) != 0)
            return false;
        if (header[FLAGS] & DATA_DESCRIPTOR_FLAG || memcmp(header + STORED_SIZE, "\0\0\0\0", 4) != 0)
            return header[FLAGS] & DATA_DESCRIPTOR_FLAG;
        offset += HEADER_SIZE + header[NAME_SIZE] + header[EXTRA_SIZE] +
                  256 * (header[NAME_SIZE + 1] + header[EXTRA_SIZE + 1]);
    }
    return false;
}

bool archive_list(struct package *package, struct input *input, const struct package_limits *given,
                  struct error *error)
{
    const int descriptor = starts_like_archive(input, error) ? own_descriptor(input, given, error) : -1;
    struct stat status;
    int code = ZIP_ER_READ;

    if (descriptor < 0)
        return false;
    package->streamed = has_data_descriptor(descriptor);
    package->descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0); /* zip_fdopen closes the one that it gets */
    if (package->descriptor >= 0 && fstat(descriptor, &status) == 0 && status.st_size > 0 &&
        lseek(descriptor, 0, SEEK_SET) == 0) {
        package->archive = zip_fdopen(descriptor, 0, &code);
        if (package->archive)
            return list_entries(package, (uint64_t)status.st_size, given, error);
    }
    if (package->descriptor >= 0)
        close(package->descriptor);
    close(descriptor);
    return refuse_archive(package->name, code, error);
}

void archive_close(struct package *package)
{
    if (package->archive) {
        zip_discard(package->archive);
        close(package->descriptor);
    }
}
