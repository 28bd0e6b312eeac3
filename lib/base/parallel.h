/* Numbered jobs, done on several threads and delivered in their order, one at a time, on any of them. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include <stddef.h>

/* No job starts this far ahead of the next delivery, so results fit in a ring of this size. */
enum { PARALLEL_WINDOW = 256 };

struct parallel_work {
    size_t count;
    size_t threads;    /* at most, the caller's included */
    size_t byte_limit; /* while undelivered results hold more than this, no job starts */
    void *context;
    size_t (*run)(void *context, size_t job); /* returns the bytes that its result holds */
    void (*deliver)(void *context, size_t job);
};

void parallel_run(const struct parallel_work *work);
/* Those that this process may use. */
size_t processor_count(void);

#endif
