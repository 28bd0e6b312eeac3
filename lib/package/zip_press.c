#include "package/zip_press.h"

#include "base/escape.h"
#include "base/memory.h"
#include "package/media.h"
#include "package/storage.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    MOST_ITEMS = 60000,
    MOST_GIGABYTES = 4,
    LEVEL = 1, /* half the time of level 6, and it stays within the readers' limit on expansion */
    MEMORY_LEVEL = 8,
    LOCAL_SIGNATURE = 0x04034b50,
    CENTRAL_SIGNATURE = 0x02014b50,
    END_SIGNATURE = 0x06054b50,
    NEEDED_VERSION = 20,
    MADE_ON_UNIX = 3 << 8 | NEEDED_VERSION,
};

struct zip_press {
    z_stream stream;
    uint32_t stamp; /* date and time, as ZIP has them */
    struct output *output;
    uint64_t flushed;
    struct buffer pending; /* the bytes after those */
    struct buffer directory;
    struct buffer header;
    char chunk[CHUNK_SIZE];
};

struct entry {
    const char *name;
    uint64_t offset;
    bool is_text; /* the program has made it */
    bool is_deflated;
    uLong checksum;
    uint64_t stored_size;
    uint64_t size;
};

/* An open archive has one reader at a time. */
static pthread_mutex_t reading_part = PTHREAD_MUTEX_INITIALIZER;

struct zip_press *zip_press_new(time_t time)
{
    struct zip_press *press = xcalloc(1, sizeof *press);
    struct tm utc;

    if (deflateInit2(&press->stream, LEVEL, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        out_of_memory();
    gmtime_r(&time, &utc);
    press->stamp = (uint32_t)((utc.tm_year - 80) << 9 | (utc.tm_mon + 1) << 5 | utc.tm_mday) << 16 |
                   (uint32_t)(utc.tm_hour << 11 | utc.tm_min << 5 | utc.tm_sec / 2);
    return press;
}

void zip_press_free(struct zip_press *press)
{
    if (!press)
        return;
    deflateEnd(&press->stream);
    buffer_free(&press->pending);
    buffer_free(&press->directory);
    buffer_free(&press->header);
    free(press);
}

static bool too_large(struct error *error)
{
    return error_set(error, STATUS_INVALID,
                     "the package is above the limit of %d GB or %d files; make it with aasx-pack",
                     MOST_GIGABYTES, MOST_ITEMS);
}

bool zip_press_takes(const struct zip_item *items, size_t count, struct error *error)
{
    uint64_t size = 0;

    for (size_t i = 0; i < count; i++) {
        const struct part_content *content = &items[i].content;
        struct stat status = {0};

        if (strlen(items[i].name + 1) > LONGEST_ENTRY_NAME)
            return error_set(error, STATUS_INVALID, "the name %s is above the limit of %d bytes; shorten it",
                             quote(items[i].name).text, LONGEST_ENTRY_NAME);
        if (content->path && (access(content->path, R_OK) != 0 || stat(content->path, &status) != 0))
            return error_from_errno(error, "cannot read %s", content->path);
        size += content->part ? content->part->size : content->size + (uint64_t)status.st_size;
    }
    return (count <= MOST_ITEMS && size <= MOST_GIGABYTES * UINT64_C(1000000000)) || too_large(error);
}

static void add_number(struct buffer *out, uint64_t number, unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++)
        buffer_add_char(out, (char)(number >> 8 * i & 0xFF));
}

/* What the local and the central header share. Part names are ASCII, so no flag is set. */
static void add_description(struct buffer *out, const struct zip_press *press, const struct entry *entry)
{
    add_number(out, NEEDED_VERSION, 2);
    add_number(out, 0, 2);
    add_number(out, entry->is_deflated ? Z_DEFLATED : 0, 2);
    add_number(out, press->stamp, 4);
    add_number(out, entry->checksum, 4);
    add_number(out, entry->stored_size, 4);
    add_number(out, entry->size, 4);
    add_number(out, strlen(entry->name), 2);
    add_number(out, 0, 2);
}

static void add_local_header(struct buffer *out, const struct zip_press *press, const struct entry *entry)
{
    add_number(out, LOCAL_SIGNATURE, 4);
    add_description(out, press, entry);
    buffer_add_text(out, entry->name);
}

static void add_central_header(struct buffer *out, const struct zip_press *press, const struct entry *entry)
{
    add_number(out, CENTRAL_SIGNATURE, 4);
    add_number(out, MADE_ON_UNIX, 2);
    add_description(out, press, entry);
    add_number(out, 0, 6); /* no comment, the first disk, no internal attributes */
    add_number(out, (uint64_t)(S_IFREG | 0644) << 16, 4);
    add_number(out, entry->offset, 4);
    buffer_add_text(out, entry->name);
}

static uint64_t position(const struct zip_press *press)
{
    return press->flushed + press->pending.length;
}

static bool flush(struct zip_press *press, struct error *error)
{
    const bool done = output_write(press->output, press->pending.data, press->pending.length, error);

    press->flushed = position(press);
    buffer_clear(&press->pending);
    return done;
}

/* No bytes end the entry. */
static void add_deflated(struct zip_press *press, size_t length)
{
    z_stream *stream = &press->stream;

    stream->next_in = (const Bytef *)press->chunk;
    stream->avail_in = (uInt)length;
    do {
        stream->next_out = (Bytef *)buffer_reserve(&press->pending, CHUNK_SIZE);
        stream->avail_out = CHUNK_SIZE;
        deflate(stream, length ? Z_NO_FLUSH : Z_FINISH);
        buffer_set_length(&press->pending, press->pending.length + CHUNK_SIZE - stream->avail_out);
    } while (!stream->avail_out);
}

static bool add_content(struct zip_press *press, struct entry *entry, struct input *input,
                        struct error *error)
{
    const uint64_t start = position(press);
    ssize_t count;

    while ((count = input_read(input, press->chunk, CHUNK_SIZE, error)) > 0) {
        if (!entry->size)
            entry->is_deflated =
                entry->is_text || !media_is_compressed(entry->name, press->chunk, (size_t)count);
        entry->checksum = crc32(entry->checksum, (const Bytef *)press->chunk, (uInt)count);
        entry->size += (uint64_t)count;
        if (entry->is_deflated)
            add_deflated(press, (size_t)count);
        else
            buffer_add(&press->pending, press->chunk, (size_t)count);
        if (press->pending.length >= CHUNK_SIZE && !flush(press, error))
            return false;
    }
    if (entry->is_deflated) {
        add_deflated(press, 0);
        deflateReset(&press->stream);
    }
    entry->stored_size = position(press) - start;
    return count == 0 && ((entry->size < UINT32_MAX && position(press) < UINT32_MAX) || too_large(error));
}

static bool add_item(struct zip_press *press, struct entry *entry, const struct part_content *content,
                     struct error *error)
{
    if (content->part)
        pthread_mutex_lock(&reading_part);

    struct input *input = content->part    ? part_open(content->part, error)
                          : content->path  ? input_open(content->path, error)
                          : content->input ? content->input
                                           : input_from_memory(entry->name, content->bytes, content->size);
    const bool done = input && add_content(press, entry, input, error);

    if (input != content->input)
        input_close(input);
    if (content->part)
        pthread_mutex_unlock(&reading_part);
    return done;
}

static bool complete_header(struct zip_press *press, const struct entry *entry, struct error *error)
{
    struct buffer *header = &press->header;

    buffer_clear(header);
    add_local_header(header, press, entry);
    if (entry->offset >= press->flushed) {
        memcpy(press->pending.data + (entry->offset - press->flushed), header->data, header->length);
        return true;
    }
    return pwrite(output_seekable_descriptor(press->output), header->data, header->length,
                  (off_t)entry->offset) == (ssize_t)header->length ||
           error_from_errno(error, "cannot write the part %s", entry->name);
}

bool zip_press_write(struct zip_press *press, const struct zip_item *items, size_t count,
                     struct output *output, struct error *error)
{
    press->output = output;
    press->flushed = 0;
    buffer_clear(&press->pending);
    buffer_clear(&press->directory);
    for (size_t i = 0; i < count; i++) {
        struct entry entry = {.name = items[i].name + 1,
                              .offset = position(press),
                              .is_text = !items[i].content.path && !items[i].content.part};

        add_local_header(&press->pending, press, &entry);
        if (!add_item(press, &entry, &items[i].content, error) || !complete_header(press, &entry, error)) {
            deflateReset(&press->stream);
            return false;
        }
        add_central_header(&press->directory, press, &entry);
    }

    const uint64_t start = position(press);

    buffer_add(&press->pending, press->directory.data, press->directory.length);
    add_number(&press->pending, END_SIGNATURE, 4);
    add_number(&press->pending, 0, 4); /* the first disk, twice */
    add_number(&press->pending, count, 2);
    add_number(&press->pending, count, 2);
    add_number(&press->pending, press->directory.length, 4);
    add_number(&press->pending, start, 4);
    add_number(&press->pending, 0, 2);
    return flush(press, error);
}
