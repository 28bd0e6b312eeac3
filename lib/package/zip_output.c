#include "package/zip_output.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "package/media.h"
#include "package/package.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_SIZE = 256 * 1024 };

struct zip_output {
    const char *path;
    struct output *output;
    int descriptor;
    bool is_scratch;
    struct buffer pending; /* not yet written; it ends at `position` */
    uint64_t position;
    uint64_t size;
    zip_error_t zip_error;
    struct error *error;
};

/* In `-o *.json`, or after an empty variable, the name of an input is taken for that of the output. */
static bool is_other_document(const char *path)
{
    const char *type = media_type_guess(path);
    struct stat status;
    struct error ignored;
    size_t length;

    if (text_equals(type, UNKNOWN_MEDIA_TYPE) || text_ends_with(type, "+zip") ||
        text_ends_with(type, "/zip") || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;

    struct input *input = input_open(path, &ignored);
    const char *start = input ? input_peek(input, PACKAGE_SIGNATURE_SIZE, &length, &ignored) : NULL;
    const bool is_other = start && length && !package_recognise(start, length);

    input_close(input);
    return is_other;
}

struct zip_output *zip_output_open(const char *path, struct error *error)
{
    if (is_other_document(path)) {
        error_set(error, STATUS_UNUSABLE,
                  "the package would replace %s, which is not one; name an output that ends in .aasx", path);
        return NULL;
    }

    struct output *output = output_open(path, error);

    if (!output)
        return NULL;

    struct zip_output *file = xmalloc(sizeof *file);

    *file = (struct zip_output){.path = path, .output = output, .error = error};
    zip_error_init(&file->zip_error);
    file->descriptor = output_seekable_descriptor(output);
    file->is_scratch = file->descriptor < 0;
    if (file->is_scratch)
        file->descriptor = open_scratch_file(error);
    if (file->descriptor >= 0)
        return file;
    zip_output_close(file);
    return NULL;
}

static int fail(struct zip_output *file)
{
    zip_error_set(&file->zip_error, ZIP_ER_WRITE, errno);
    error_from_errno(file->error, "cannot write %s",
                     file->is_scratch ? "a temporary file (TMPDIR names the folder)" : file->path);
    return -1;
}

static int flush(struct zip_output *file)
{
    if (!write_fully(file->descriptor, file->pending.data, file->pending.length))
        return fail(file);
    buffer_clear(&file->pending);
    return 0;
}

static zip_int64_t append(struct zip_output *file, const void *data, zip_uint64_t length)
{
    buffer_add(&file->pending, data, (size_t)length);
    file->position += length;
    if (file->position > file->size)
        file->size = file->position;
    return file->pending.length >= CHUNK_SIZE && flush(file) < 0 ? -1 : (zip_int64_t)length;
}

static int seek(struct zip_output *file, void *data, zip_uint64_t length)
{
    const zip_int64_t offset =
        zip_source_seek_compute_offset(file->position, file->size, data, length, &file->zip_error);

    if (offset < 0 || flush(file) < 0)
        return -1;
    file->position = (uint64_t)offset;
    return lseek(file->descriptor, (off_t)offset, SEEK_SET) < 0 ? fail(file) : 0;
}

/* To a reader it is an empty file. */
zip_int64_t zip_output_serve(void *state, void *data, zip_uint64_t length, zip_source_cmd_t command)
{
    struct zip_output *file = state;

    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_WRITABLE;
    case ZIP_SOURCE_STAT:
        zip_stat_init(data);
        ((zip_stat_t *)data)->valid = ZIP_STAT_SIZE;
        return sizeof(zip_stat_t);
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&file->zip_error, data, length);
    case ZIP_SOURCE_WRITE:
        return append(file, data, length);
    case ZIP_SOURCE_SEEK_WRITE:
        return seek(file, data, length);
    case ZIP_SOURCE_TELL_WRITE:
        return (zip_int64_t)file->position;
    case ZIP_SOURCE_COMMIT_WRITE:
        return flush(file);
    default:
        return 0;
    }
}

static bool copy_scratch(struct zip_output *file)
{
    char *chunk = buffer_reserve(&file->pending, CHUNK_SIZE);

    for (uint64_t offset = 0; offset < file->size;) {
        const ssize_t count = pread(file->descriptor, chunk, CHUNK_SIZE, (off_t)offset);

        if (count <= 0)
            return error_from_errno(file->error, "cannot read a temporary file");
        if (!output_write(file->output, chunk, (size_t)count, file->error))
            return false;
        offset += (uint64_t)count;
    }
    return true;
}

bool zip_output_commit(struct zip_output *file)
{
    struct output *output = file->output;

    if (file->is_scratch && !copy_scratch(file))
        return false;
    file->output = NULL;
    return output_commit(output, file->error);
}

void zip_output_close(struct zip_output *file)
{
    if (!file)
        return;
    if (file->is_scratch && file->descriptor >= 0)
        close(file->descriptor);
    output_discard(file->output);
    buffer_free(&file->pending);
    zip_error_fini(&file->zip_error);
    free(file);
}
