/* The content of one entry of a ZIP archive, held to what the directory declares. */
#include "base/memory.h"
#include "package/storage.h"

#include <stdlib.h>
#include <zip.h>

struct entry_stream {
    struct part *part;
    zip_file_t *file;
    uint64_t left; /* of the declared size */
    bool raw;
};

static bool refuse_part(const struct part *part, const char *cause, struct error *error)
{
    return error_set(error, STATUS_INVALID, "%s!%s: %s", part->package->name, part->name, cause);
}

static bool explain(const struct part *part, zip_error_t *cause, struct error *error)
{
    const int code = zip_error_code_zip(cause);

    if (code == ZIP_ER_COMPNOTSUPP)
        return refuse_part(part, "its compression method is unknown; a package must use deflate or none",
                           error);
    if (code == ZIP_ER_CRC)
        return refuse_part(part, "damaged: the checksum is wrong; copy or export the package again", error);
    if (archive_is_system_fault(code))
        return error_set(error, STATUS_UNUSABLE, "cannot read %s: %s", part->package->name,
                         zip_error_strerror(cause));
    return refuse_part(
        part, "damaged: the data does not unpack as declared; copy or export the package again", error);
}

static ssize_t read_entry(void *state, void *bytes, size_t size, struct error *error)
{
    struct entry_stream *stream = state;
    const zip_int64_t count = zip_fread(stream->file, bytes, size);

    if (count < 0) {
        explain(stream->part, zip_file_get_error(stream->file), error);
        return -1;
    }
    if ((uint64_t)count > stream->left || (size && !count && stream->left)) {
        refuse_part(stream->part,
                    count ? "damaged: it is larger than the archive declares"
                          : "damaged: it is smaller than the archive declares",
                    error);
        return -1;
    }
    stream->left -= (uint64_t)count;
    if (size && !count && !stream->raw)
        stream->part->verified = true;
    return (ssize_t)count;
}

static void close_entry(void *state)
{
    const struct entry_stream *stream = state;

    zip_fclose(stream->file);
    free(state);
}

struct input *archive_open_part(struct part *part, bool raw, struct error *error)
{
    static const struct input_operations operations = {read_entry, close_entry};
    zip_t *archive = part->package->archive;

    if (part->encrypted) {
        refuse_part(part, "protected by a ZIP password, which AASX forbids; ask for a package without one",
                    error);
        return NULL;
    }

    zip_file_t *file = zip_fopen_index(archive, part->entry, raw ? ZIP_FL_COMPRESSED : 0);

    if (!file) {
        explain(part, zip_get_error(archive), error);
        return NULL;
    }

    struct entry_stream *stream = xmalloc(sizeof *stream);
    char *name = xasprintf("%s!%s", part->package->name, part->name);
    struct input *input = input_new(name, &operations, stream);

    *stream = (struct entry_stream){part, file, raw ? part->stored_size : part->size, raw};
    free(name);
    return input;
}
