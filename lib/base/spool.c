#include "base/spool.h"

#include "base/output.h"

#include <unistd.h>

enum { MEMORY_SIZE = 4 * 1024 * 1024 };

static bool file_tail(struct spool *spool, struct error *error)
{
    if (!spool->filed && (spool->descriptor = open_scratch_file(error)) < 0)
        return false;
    spool->filed += spool->tail.length;
    return write_fully(spool->descriptor, spool->tail.data, spool->tail.length) ||
           error_from_errno(error, "cannot write a temporary file (TMPDIR names its folder)");
}

bool spool_settle(struct spool *spool, struct error *error)
{
    if (spool->tail.length >= (spool->filed ? SPOOL_WRITE_SIZE : MEMORY_SIZE)) {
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

void spool_free(struct spool *spool)
{
    if (spool->filed)
        close(spool->descriptor);
    buffer_free(&spool->tail);
    *spool = (struct spool){0};
}
