#include "plant/plc/queue.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

const char *queue_default_folder(void)
{
    struct stat status;

    return stat("/run/lock", &status) == 0 && status.st_mode & S_IWOTH ? "/run/lock" : "/tmp";
}

/* FNV-1a: unlike our other hash it is the same in every process. */
static uint64_t stable_hash(uint64_t hash, const char *text)
{
    do
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    while (*text++);
    return hash;
}

/* The file may be another user's, and in a sticky folder O_CREAT would then be refused. */
static int open_queue_file(const char *path)
{
    const int flags = O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    const mode_t mask = umask(0);
    const int created = open(path, flags | O_CREAT | O_EXCL, 0444);

    umask(mask);
    return created < 0 && errno == EEXIST ? open(path, flags) : created;
}

/* Others hold this lock for microseconds. One that is suspended with it must not keep us for ever. */
static bool lock_entrance(int descriptor)
{
    enum { ATTEMPTS = 5000, PAUSE_MICROSECONDS = 1000 };

    for (unsigned attempt = 1; flock(descriptor, LOCK_EX | LOCK_NB) != 0; attempt++) {
        if (errno != EWOULDBLOCK || attempt == ATTEMPTS)
            return false;
        usleep(PAUSE_MICROSECONDS);
    }
    return true;
}

/* Under flock, the order of the times is the order of the locks. */
static bool take_place(struct queue_place *place)
{
    struct timespec now;

    if (!lock_entrance(place->descriptor))
        return false;
    clock_gettime(CLOCK_MONOTONIC, &now);
    place->arrival = (off_t)now.tv_sec * 1000000000 + now.tv_nsec;

    struct flock byte = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = place->arrival, .l_len = 1};

    return fcntl(place->descriptor, F_OFD_SETLK, &byte) == 0 && flock(place->descriptor, LOCK_UN) == 0;
}

bool queue_join(struct queue_place *place, const char *folder, const struct device *device,
                struct error *error)
{
    if (place->arrival)
        return true;

    const uint64_t name =
        stable_hash(stable_hash(UINT64_C(0xcbf29ce484222325), device->endpoint), device->id);
    char *path = xasprintf("%s/i40-plc-1-%016" PRIx64 ".queue", folder, name);

    place->descriptor = open_queue_file(path);

    const bool joined = place->descriptor >= 0 && take_place(place);

    if (!joined) {
        error_from_errno(error, "cannot use the queue %s (--queue names its folder)", path);
        if (place->descriptor >= 0)
            close(place->descriptor);
        *place = (struct queue_place){0};
    }
    free(path);
    return joined;
}

bool queue_is_at_head(const struct queue_place *place)
{
    struct flock earlier = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = 0, .l_len = place->arrival};

    return place->arrival && fcntl(place->descriptor, F_OFD_GETLK, &earlier) == 0 &&
           earlier.l_type == F_UNLCK;
}

void queue_leave(struct queue_place *place)
{
    if (place->arrival)
        close(place->descriptor);
    *place = (struct queue_place){0};
}
