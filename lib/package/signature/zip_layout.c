/* A ZIP archive describes each entry twice. We read the directory at its end, but readers that take a stream,
   such as Apache POI, go by the header before each entry. So the two must agree, and the entries must fill
   the file: otherwise a partner's software could be shown parts that were never verified. */
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"
#include "package/signature/inspection.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>
#include <zlib.h>

/* Sizes and offsets of PKWARE's APPNOTE.TXT, section 4.3. */
enum { LOCAL_FLAGS = 6, LOCAL_METHOD = 8, LOCAL_CHECKSUM = 14, LOCAL_STORED_SIZE = 18, LOCAL_SIZE = 22 };
enum { LOCAL_NAME_LENGTH = 26, LOCAL_EXTRA_LENGTH = 28, LOCAL_LENGTH = 30 };
enum { CENTRAL_STORED_SIZE = 20, CENTRAL_SIZE = 24, CENTRAL_NAME_LENGTH = 28, CENTRAL_EXTRA_LENGTH = 30 };
enum { CENTRAL_COMMENT_LENGTH = 32, CENTRAL_OFFSET = 42, CENTRAL_LENGTH = 46 };
enum { END_COUNT = 10, END_SIZE = 12, END_OFFSET = 16, END_COMMENT_LENGTH = 20, END_LENGTH = 22 };
enum { END64_COUNT = 32, END64_SIZE = 40, END64_OFFSET = 48, END64_LENGTH = 56 };
enum { LOCATOR_OFFSET = 8, LOCATOR_LENGTH = 20 };
enum { FLAG_ENCRYPTED = 1, FLAG_DESCRIPTOR = 1 << 3, EXTRA_ZIP64 = 1, EXTRA_UNICODE_NAME = 0x7075 };
enum { UNICODE_NAME_START = 5, MAX_FIELD_LENGTH = UINT16_MAX, WINDOW_SIZE = 256 * 1024 };

#define END_MARK "PK\5\6"

struct span {
    const unsigned char *bytes;
    size_t length;
};

struct entry {
    uint64_t offset; /* of its local header */
    zip_stat_t status;
    const char *name; /* the bytes of the directory */
};

struct walk {
    const struct package *package;
    uint64_t size;
    uint64_t directory;      /* where that starts */
    uint64_t directory_size; /* Java and Python go back by this from its end, whatever the offset says */
    uint64_t directory_end;
    bool has_several_ends; /* so libzip may have taken another directory than we do */
    struct entry *entries;
    uint64_t count;
    const char *place; /* the entry that is being looked at */
    unsigned char window[WINDOW_SIZE];
    unsigned char scratch[WINDOW_SIZE];
};

static uint64_t number(const unsigned char *bytes, size_t length)
{
    uint64_t value = 0;

    while (length--)
        value = value << 8 | bytes[length];
    return value;
}

/* The bytes stay until the next call. NULL where the file does not have them, or they lack the mark. */
static const unsigned char *fetch(struct walk *walk, uint64_t offset, size_t length, const char *mark)
{
    if (offset > walk->size || length > WINDOW_SIZE ||
        pread(walk->package->descriptor, walk->window, length, (off_t)offset) != (ssize_t)length)
        return NULL;
    return memcmp(walk->window, mark, strlen(mark)) == 0 ? walk->window : NULL;
}

/* Takes the next extra field of this kind from `rest`. */
static bool take_extra(struct span *rest, uint64_t kind, struct span *field)
{
    while (rest->length >= 4 && number(rest->bytes + 2, 2) <= rest->length - 4) {
        const bool found = number(rest->bytes, 2) == kind;

        *field = (struct span){rest->bytes + 4, (size_t)number(rest->bytes + 2, 2)};
        *rest = (struct span){field->bytes + field->length, rest->length - 4 - field->length};
        if (found)
            return true;
    }
    return false;
}

/* A 32-bit field with all bits set has its value in the ZIP64 extra field, in the order of such fields. */
static uint64_t wide_number(const unsigned char *bytes, struct span *zip64)
{
    if (number(bytes, 4) != UINT32_MAX || zip64->length < 8)
        return number(bytes, 4);
    zip64->bytes += 8;
    zip64->length -= 8;
    return number(zip64->bytes - 8, 8);
}

static struct span zip64_field(struct span extra)
{
    struct span field;

    return take_extra(&extra, EXTRA_ZIP64, &field) ? field : (struct span){0};
}

static bool is_text(const unsigned char *bytes, size_t length, const char *text)
{
    return length == strlen(text) && memcmp(bytes, text, length) == 0;
}

/* Some readers prefer the name in an extra field, and others ignore it. */
static bool has_only_name(const unsigned char *name, size_t length, struct span extra, const char *wanted)
{
    struct span field;

    while (take_extra(&extra, EXTRA_UNICODE_NAME, &field))
        if (field.length < UNICODE_NAME_START ||
            !is_text(field.bytes + UNICODE_NAME_START, field.length - UNICODE_NAME_START, wanted))
            return false;
    return is_text(name, length, wanted);
}

static const char *read_zip64_end(struct walk *walk, uint64_t *count)
{
    const unsigned char *locator =
        fetch(walk, walk->directory_end - LOCATOR_LENGTH, LOCATOR_LENGTH, "PK\6\7");

    if (!locator)
        return NULL;

    const uint64_t start = number(locator + LOCATOR_OFFSET, 8);
    const unsigned char *end = fetch(walk, start, END64_LENGTH, "PK\6\6");

    if (!end || start + END64_LENGTH + LOCATOR_LENGTH != walk->directory_end ||
        (walk->directory != UINT32_MAX && walk->directory != number(end + END64_OFFSET, 8)) ||
        (walk->directory_size != UINT32_MAX && walk->directory_size != number(end + END64_SIZE, 8)) ||
        (*count != UINT16_MAX && *count != number(end + END64_COUNT, 8)))
        return "its two end records differ";
    *count = number(end + END64_COUNT, 8);
    walk->directory = number(end + END64_OFFSET, 8);
    walk->directory_size = number(end + END64_SIZE, 8);
    walk->directory_end = start;
    return NULL;
}

/* Like all that follow, this returns the fault or NULL. */
static const char *read_end(struct walk *walk)
{
    const size_t longest = MAX_FIELD_LENGTH + END_LENGTH + LOCATOR_LENGTH + 1;
    const size_t length = walk->size < longest ? (size_t)walk->size : longest;
    const unsigned char *tail = fetch(walk, walk->size - length, length, "");
    const unsigned char *end = NULL;

    for (size_t i = 0; tail && i + END_LENGTH <= length; i++)
        if (memcmp(tail + i, END_MARK, strlen(END_MARK)) == 0) {
            walk->has_several_ends = end != NULL;
            end = tail + i;
        }
    if (!end || end + END_LENGTH + number(end + END_COMMENT_LENGTH, 2) != tail + length)
        return "other data follows its end";

    uint64_t count = number(end + END_COUNT, 2);

    walk->directory = number(end + END_OFFSET, 4);
    walk->directory_size = number(end + END_SIZE, 4);
    walk->directory_end = walk->size - (uint64_t)(tail + length - end);

    const char *fault = read_zip64_end(walk, &count);

    if (!fault && (count != walk->count || walk->directory + walk->directory_size != walk->directory_end))
        return "it has more than one directory";
    return fault;
}

static const char *read_directory_record(struct walk *walk, uint64_t index, uint64_t *position)
{
    struct entry *entry = &walk->entries[index];
    const unsigned char *record = fetch(walk, *position, CENTRAL_LENGTH, "PK\1\2");

    entry->name = walk->place = zip_get_name(walk->package->archive, index, ZIP_FL_ENC_RAW);
    if (!record || !entry->name || zip_stat_index(walk->package->archive, index, 0, &entry->status) != 0)
        return "it is not where the directory should have it";

    const size_t name_length = (size_t)number(record + CENTRAL_NAME_LENGTH, 2);
    const struct span extra = {record + CENTRAL_LENGTH + name_length,
                               (size_t)number(record + CENTRAL_EXTRA_LENGTH, 2)};
    const size_t length =
        CENTRAL_LENGTH + name_length + extra.length + (size_t)number(record + CENTRAL_COMMENT_LENGTH, 2);

    if (!fetch(walk, *position, length, "") ||
        !has_only_name(record + CENTRAL_LENGTH, name_length, extra, entry->name))
        return "the directory gives it two names";

    struct span zip64 = zip64_field(extra);

    if (wide_number(record + CENTRAL_SIZE, &zip64) != entry->status.size ||
        wide_number(record + CENTRAL_STORED_SIZE, &zip64) != entry->status.comp_size)
        return "the directory gives it two sizes";
    entry->offset = wide_number(record + CENTRAL_OFFSET, &zip64);
    *position += length;
    return NULL;
}

static size_t next_length(uint64_t left)
{
    return left < WINDOW_SIZE ? (size_t)left : WINDOW_SIZE;
}

static bool libzip_reads_from(struct walk *walk, const struct entry *entry, uint64_t start)
{
    zip_file_t *file = zip_fopen_index(walk->package->archive, entry->status.index, ZIP_FL_COMPRESSED);
    bool same = file != NULL;

    for (uint64_t done = 0; same && done < entry->status.comp_size; done += WINDOW_SIZE) {
        const size_t length = next_length(entry->status.comp_size - done);

        same = zip_fread(file, walk->scratch, length) == (zip_int64_t)length &&
               fetch(walk, start + done, length, "") && memcmp(walk->window, walk->scratch, length) == 0;
    }
    if (file)
        zip_fclose(file);
    return same;
}

/* Where the sizes follow the data, a reader of streams looks for the next entry as soon as the deflated data
   ends. libzip does not tell whether that is before the entry does. */
static bool inflates_to_its_end(struct walk *walk, const struct entry *entry, uint64_t start)
{
    z_stream stream = {0};
    uint64_t fed = 0;
    uint64_t produced = 0;
    int result = inflateInit2(&stream, -MAX_WBITS);

    while (result == Z_OK && produced <= entry->status.size) {
        const size_t length = stream.avail_in ? 0 : next_length(entry->status.comp_size - fed);

        if (length && fetch(walk, start + fed, length, "")) {
            stream.next_in = walk->window;
            stream.avail_in = (uInt)length;
            fed += length;
        }
        stream.next_out = walk->scratch;
        stream.avail_out = WINDOW_SIZE;
        result = inflate(&stream, Z_NO_FLUSH);
        produced += WINDOW_SIZE - stream.avail_out;
    }
    inflateEnd(&stream);
    return result == Z_STREAM_END && !stream.avail_in && fed == entry->status.comp_size;
}

/* It has the checksum and both sizes, in 32 or 64 bits, with or without a mark before them. */
static bool is_descriptor(struct walk *walk, const struct entry *entry, uint64_t start, uint64_t length)
{
    const bool marked = length == 16 || length == 24;
    const size_t width = length < 20 ? 4 : 8;
    const unsigned char *bytes = marked || length == 12 || length == 20
                                     ? fetch(walk, start, (size_t)length, marked ? "PK\7\10" : "")
                                     : NULL;

    if (!bytes)
        return false;
    bytes += marked ? 4 : 0;
    return number(bytes, 4) == entry->status.crc && number(bytes + 4, width) == entry->status.comp_size &&
           number(bytes + 4 + width, width) == entry->status.size;
}

static bool header_agrees(const unsigned char *header, struct span extra, const struct entry *entry)
{
    const uint64_t flags = number(header + LOCAL_FLAGS, 2);
    struct span zip64 = zip64_field(extra);
    const uint64_t size = wide_number(header + LOCAL_SIZE, &zip64);
    const uint64_t stored_size = wide_number(header + LOCAL_STORED_SIZE, &zip64);
    const bool later = flags & FLAG_DESCRIPTOR;

    return has_only_name(header + LOCAL_LENGTH, (size_t)number(header + LOCAL_NAME_LENGTH, 2), extra,
                         entry->name) &&
           number(header + LOCAL_METHOD, 2) == entry->status.comp_method &&
           (size == entry->status.size || (later && !size)) &&
           (stored_size == entry->status.comp_size || (later && !stored_size)) &&
           (later || number(header + LOCAL_CHECKSUM, 4) == entry->status.crc);
}

/* It must reach exactly to `limit`. */
static const char *check_entry(struct walk *walk, const struct entry *entry, uint64_t limit)
{
    const unsigned char *header = fetch(walk, entry->offset, LOCAL_LENGTH, "PK\3\4");

    if (!header)
        return "its header is missing";

    const size_t name_end = LOCAL_LENGTH + (size_t)number(header + LOCAL_NAME_LENGTH, 2);
    const struct span extra = {header + name_end, (size_t)number(header + LOCAL_EXTRA_LENGTH, 2)};
    const uint64_t flags = number(header + LOCAL_FLAGS, 2);
    const uint64_t start = entry->offset + name_end + extra.length;

    if (flags & FLAG_ENCRYPTED || entry->status.encryption_method != ZIP_EM_NONE)
        return "it has a ZIP password";
    if (entry->status.comp_method != ZIP_CM_STORE && entry->status.comp_method != ZIP_CM_DEFLATE)
        return "it is compressed by another method than deflate";
    if (!fetch(walk, entry->offset, name_end + extra.length, "") || !header_agrees(header, extra, entry))
        return "its header differs from the directory";
    if (start > limit || entry->status.comp_size > limit - start)
        return "it overlaps what follows";

    const uint64_t end = start + entry->status.comp_size;

    if (flags & FLAG_DESCRIPTOR ? !is_descriptor(walk, entry, end, limit - end) : end != limit)
        return "data that the directory does not list follows it";
    if (entry->status.comp_method == ZIP_CM_STORE && entry->status.comp_size != entry->status.size)
        return "it is stored with two different sizes";
    /* libzip never reads the entry of a folder. */
    if (entry->status.comp_method == ZIP_CM_DEFLATE &&
        (flags & FLAG_DESCRIPTOR || (!entry->status.size && entry->status.comp_size)) &&
        !inflates_to_its_end(walk, entry, start))
        return "its deflated data does not end where the directory says";
    return !walk->has_several_ends || libzip_reads_from(walk, entry, start) ? NULL
                                                                            : "two directories differ on it";
}

/* An entry for a folder is no part, so nothing else looks at it. */
static const char *check_folder(const struct walk *walk, const struct entry *entry)
{
    if (!text_ends_with(entry->name, "/") || entry->status.size)
        return NULL;

    char *name = xasprintf("/%.*s", (int)strlen(entry->name) - 1, entry->name);
    const bool harmful = part_name_hazard(name) || package_find(walk->package, NULL, name, NULL);

    free(name);
    return harmful ? "it is a folder with an unsafe name, or with that of a part" : NULL;
}

static int compare_offsets(const void *one, const void *other)
{
    const uint64_t first = ((const struct entry *)one)->offset;
    const uint64_t second = ((const struct entry *)other)->offset;

    return (first > second) - (first < second);
}

static const char *walk_archive(struct walk *walk)
{
    const char *fault = read_end(walk);
    uint64_t position = walk->directory;

    for (uint64_t i = 0; !fault && i < walk->count; i++)
        fault = read_directory_record(walk, i, &position);
    if (fault)
        return fault;
    walk->place = NULL;
    qsort(walk->entries, (size_t)walk->count, sizeof *walk->entries, compare_offsets);
    if (position != walk->directory_end || walk->entries[0].offset != 0)
        return "it holds data that its directory does not list";
    for (uint64_t i = 0; !fault && i < walk->count; i++) {
        const struct entry *entry = &walk->entries[i];

        walk->place = entry->name;
        fault = check_entry(walk, entry, i + 1 < walk->count ? entry[1].offset : walk->directory);
        if (!fault)
            fault = check_folder(walk, entry);
    }
    return fault;
}

bool check_layout(struct inspection *job)
{
    struct stat status;

    if (fstat(job->package->descriptor, &status) != 0) {
        job->stopped = true;
        return error_from_errno(job->error, "cannot read %s", job->package->name);
    }

    struct walk *walk = xcalloc(1, sizeof *walk);

    walk->package = job->package;
    walk->size = (uint64_t)status.st_size;
    walk->count = (uint64_t)zip_get_num_entries(job->package->archive, 0);
    walk->entries = xcalloc((size_t)walk->count + 1, sizeof *walk->entries);

    const char *fault = walk_archive(walk);

    if (fault)
        verdict_add(job->verdict, CONCERN_CONTAINER,
                    walk->place ? arena_printf(&job->verdict->strings, "/%s", walk->place) : NULL,
                    "the ZIP %s is not sound: %s; ask for the package as it was signed",
                    walk->place ? "entry" : "archive", fault);
    free(walk->entries);
    free(walk);
    return !fault;
}
