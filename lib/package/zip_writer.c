#include "package/zip_writer.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/setting.h"
#include "package/media.h"
#include "package/storage.h"
#include "package/zip_output.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

enum { SAMPLE_SIZE = 64 * 1024 };

/* The years that ZIP can express: 1980 to 2107. */
static const uint64_t earliest_time = UINT64_C(315532800);
static const uint64_t latest_time = UINT64_C(4354819198);

struct job {
    zip_t *archive;
    time_t time;
    zip_uint32_t level;
    struct progress *progress;
    struct error *error; /* its status tells whether a callback has explained a failure */
};

/* One entry's content, on its way to libzip. */
struct feed {
    struct job *job;
    const struct zip_item *item;
    uint64_t size;
    bool raw;    /* deflated already, and copied as it is */
    bool stored; /* not to be deflated */
    struct input *input;
    uint64_t left;
};

/* Level 5 takes a third less time than 6, for 7% more bytes. Level 1 cannot shrink anything below 1/230, so a
   package that is large enough to fall under the readers' limit on expansion still passes it. */
static zip_uint32_t deflate_level(uint64_t unpacked_size)
{
    enum { LARGE = 32 << 20 };

    return unpacked_size > EXPANSION_FREE_SIZE ? 1 : unpacked_size > LARGE ? 5 : 6;
}

bool zip_entry_time(time_t *time, struct error *error)
{
    const char *epoch = setting("SOURCE_DATE_EPOCH");
    uint64_t seconds = 0;

    if (epoch && !parse_count(epoch, &seconds))
        return error_set(error, STATUS_UNUSABLE, "SOURCE_DATE_EPOCH must be seconds since 1970, not %s",
                         quote(epoch).text);
    *time = (time_t)(seconds < earliest_time ? earliest_time : seconds > latest_time ? latest_time : seconds);
    return true;
}

static struct input *open_content(const struct feed *feed)
{
    const struct part_content *content = &feed->item->content;
    struct error *error = feed->job->error;

    if (content->part)
        return feed->raw ? archive_open_part(content->part, true, error) : part_open(content->part, error);
    if (content->path)
        return input_open(content->path, error);
    if (content->input)
        return content->input;
    return input_from_memory(feed->item->name, content->bytes, (size_t)content->size);
}

static void close_content(struct feed *feed)
{
    if (feed->input != feed->item->content.input)
        input_close(feed->input);
    feed->input = NULL;
}

static uint64_t bytes_to_read(const struct feed *feed)
{
    return feed->raw ? feed->item->content.part->stored_size : feed->size;
}

static zip_int64_t read_content(struct feed *feed, void *data, zip_uint64_t length)
{
    struct error *error = feed->job->error;
    const ssize_t count = input_read(feed->input, data, (size_t)length, error);

    if (count < 0)
        return -1;
    if ((uint64_t)count > feed->left || (length && !count && feed->left)) {
        error_set(error, STATUS_UNUSABLE, "%s changed while it was being packed", input_name(feed->input));
        return -1;
    }
    feed->left -= (uint64_t)count;
    return progress_advance(feed->job->progress, (uint64_t)count, error) ? count : -1;
}

static zip_int64_t describe(const struct feed *feed, zip_stat_t *status)
{
    zip_stat_init(status);
    status->valid = ZIP_STAT_SIZE | ZIP_STAT_MTIME;
    status->size = feed->size;
    status->mtime = feed->job->time;
    if (feed->raw) {
        status->valid |= ZIP_STAT_COMP_METHOD | ZIP_STAT_COMP_SIZE | ZIP_STAT_CRC;
        status->comp_method = ZIP_CM_DEFLATE;
        status->comp_size = feed->item->content.part->stored_size;
        status->crc = feed->item->content.part->checksum;
    }
    return sizeof *status;
}

static zip_int64_t serve(void *state, void *data, zip_uint64_t length, zip_source_cmd_t command)
{
    struct feed *feed = state;

    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_READABLE;
    case ZIP_SOURCE_STAT:
        return describe(feed, data);
    case ZIP_SOURCE_OPEN:
        feed->input = open_content(feed);
        feed->left = bytes_to_read(feed);
        return feed->input ? 0 : -1;
    case ZIP_SOURCE_READ:
        return read_content(feed, data, length);
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&(zip_error_t){.zip_err = ZIP_ER_CANCELLED}, data, length);
    default: /* close, free */
        close_content(feed);
        return 0;
    }
}

static bool judge_sample(struct feed *feed)
{
    size_t length;

    feed->input = open_content(feed);

    const char *sample = feed->input ? input_peek(feed->input, SAMPLE_SIZE, &length, feed->job->error) : NULL;

    if (sample)
        feed->stored = !feed->size || media_is_compressed(feed->item->name, sample, length);
    close_content(feed);
    return sample != NULL;
}

/* Finds the size, and how to keep the content. */
static bool prepare(struct feed *feed)
{
    const struct part_content *content = &feed->item->content;
    struct part *part = content->part;
    struct stat status;

    if (strlen(feed->item->name + 1) > LONGEST_ENTRY_NAME)
        return error_set(feed->job->error, STATUS_INVALID,
                         "the part name %s is above the limit of %d bytes; shorten it",
                         quote(feed->item->name).text, LONGEST_ENTRY_NAME);
    feed->size = part ? part->size : content->size;
    if (content->path) {
        if (stat(content->path, &status) != 0)
            return error_from_errno(feed->job->error, "cannot read %s", content->path);
        feed->size = (uint64_t)status.st_size;
    }
    if (!part || !part->package->archive || part->compression == COMPRESSION_OTHER)
        return judge_sample(feed);
    feed->raw = part->compression == COMPRESSION_DEFLATE && part->size;
    feed->stored = !feed->raw;
    return feed->stored || part_verify(part, feed->job->error);
}

static bool add_entry(struct feed *feed)
{
    const struct job *job = feed->job;
    zip_source_t *source = zip_source_function(job->archive, serve, feed);
    const zip_int64_t added =
        source ? zip_file_add(job->archive, feed->item->name + 1, source, ZIP_FL_ENC_GUESS) : -1;
    const zip_uint64_t entry = (zip_uint64_t)added;

    if (added < 0) {
        zip_source_free(source);
        return error_set(job->error, STATUS_INVALID, "cannot add the part %s: %s", feed->item->name,
                         zip_strerror(job->archive));
    }
    return zip_file_set_external_attributes(job->archive, entry, 0, ZIP_OPSYS_UNIX,
                                            (zip_uint32_t)(S_IFREG | 0644) << 16) == 0 &&
           (feed->raw ||
            zip_set_file_compression(job->archive, entry, feed->stored ? ZIP_CM_STORE : ZIP_CM_DEFLATE,
                                     feed->stored ? 0 : job->level) == 0);
}

/* libzip dates entries in local time and offers no way round it. This is where it writes everything. */
static bool close_in_utc(zip_t *archive)
{
    const char *old_zone = getenv("TZ");
    char *zone = old_zone ? xstrdup(old_zone) : NULL;

    setenv("TZ", "UTC0", 1);
    tzset();

    const bool closed = zip_close(archive) == 0;

    if (zone)
        setenv("TZ", zone, 1);
    else
        unsetenv("TZ");
    tzset();
    free(zone);
    return closed;
}

static bool write_archive(struct job *job, struct feed *feeds, size_t count, struct zip_output *file)
{
    zip_source_t *source = zip_source_function_create(zip_output_serve, file, NULL);

    job->archive = source ? zip_open_from_source(source, ZIP_CREATE | ZIP_TRUNCATE, NULL) : NULL;
    if (!job->archive)
        out_of_memory();

    bool going = true;

    for (size_t i = 0; going && i < count; i++)
        going = add_entry(&feeds[i]);
    if (going && close_in_utc(job->archive))
        return true;
    if (job->error->status == STATUS_OK)
        error_set(job->error, STATUS_UNUSABLE, "cannot write the archive: %s", zip_strerror(job->archive));
    zip_discard(job->archive);
    return false;
}

bool zip_writer_write(const struct zip_item *items, size_t count, const char *path, struct progress *progress,
                      struct error *error)
{
    struct job job = {.progress = progress, .error = error};
    struct feed *feeds = xcalloc(count, sizeof *feeds);
    uint64_t unpacked = 0;
    uint64_t to_read = 0;
    bool going = zip_entry_time(&job.time, error);

    for (size_t i = 0; going && i < count; i++) {
        feeds[i] = (struct feed){.job = &job, .item = &items[i]};
        going = prepare(&feeds[i]);
        unpacked += feeds[i].size;
        to_read += bytes_to_read(&feeds[i]);
    }
    job.level = deflate_level(unpacked);
    progress_begin(progress, to_read);

    struct zip_output *file = going ? zip_output_open(path, error) : NULL;

    if (file)
        error->status = STATUS_OK;
    going = file && write_archive(&job, feeds, count, file) && zip_output_commit(file);
    zip_output_close(file);
    free(feeds);
    return going;
}
