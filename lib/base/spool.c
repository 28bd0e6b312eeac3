#include "base/spool.h"

#include <unistd.h>

enum { MEMORY_SIZE = 4 * 1024 * 1024 };

static bool file_tail(struct spool *spool, struct error *error)
{
    if (spool->output) {
        spool->taken = spool->filed += spool->tail.length;
        return output_write(spool->output, spool->tail.data, spool->tail.length, error);
    }
    if (!spool->filed && (spool->descriptor = open_scratch_file(error)) < 0)
        return false;
    spool->filed += spool->tail.length;
    return write_fully(spool->descriptor, spool->tail.data, spool->tail.length) ||
           error_from_errno(error, "cannot write a temporary file (TMPDIR names its folder)");
}

bool spool_settle(struct spool *spool, struct error *error)
{
    if (spool->tail.length >= (spool->filed || spool->output ? SPOOL_WRITE_SIZE : MEMORY_SIZE)) {
        spool->has_failed = spool->has_failed || !file_tail(spool, error);
        buffer_clear(&spool->tail);
    }
    return !spool->has_failed;
}

ssize_t spool_read(struct spool *spool, void *bytes, size_t size, struct error *error)
{
    ssize_t count = 0;

    if (spool->taken < spool->filed) {
        count = pread(spool->descriptor, bytes, size, (off_t)spool->taken);
        if (count <= 0) {
            error_from_errno(error, "cannot read a temporary file");
            return -1;
        }
    } else if (spool->taken < spool_size(spool)) {
        const size_t left = (size_t)(spool_size(spool) - spool->taken);

        count = (ssize_t)(size < left ? size : left);
        memcpy(bytes, spool->tail.data + (spool->taken - spool->filed), (size_t)count);
    }
    spool->taken += (uint64_t)count;
    return count;
}

bool spool_read_at(struct spool *spool, uint64_t offset, void *bytes, size_t size, struct error *error)
{
    spool->taken = offset;
    for (size_t done = 0; done < size;) {
        const ssize_t count = spool_read(spool, (char *)bytes + done, size - done, error);

        if (count <= 0)
            return count == 0 && error_set(error, STATUS_UNUSABLE, "a temporary file is cut short");
        done += (size_t)count;
    }
    return true;
}

bool spool_fill(struct spool *spool, struct input *input, struct error *error)
{
    ssize_t count;

    while ((count = input_read(input, buffer_reserve(&spool->tail, SPOOL_WRITE_SIZE), SPOOL_WRITE_SIZE,
                               error)) > 0) {
        buffer_set_length(&spool->tail, spool->tail.length + (size_t)count);
        if (!spool_settle(spool, error))
            return false;
    }
    return count == 0;
}

static ssize_t read_on(void *spool, void *bytes, size_t size, struct error *error)
{
    return spool_read(spool, bytes, size, error);
}

static void start_over(void *spool)
{
    ((struct spool *)spool)->taken = 0;
}

struct input *spool_input(struct spool *spool, const char *name)
{
    static const struct input_operations operations = {read_on, start_over};

    return input_new(name, &operations, spool);
}

void spool_free(struct spool *spool)
{
    if (spool->filed && !spool->output)
        close(spool->descriptor);
    buffer_free(&spool->tail);
    *spool = (struct spool){0};
}
