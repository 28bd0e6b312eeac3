#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <unistd.h>

/* As much as a main thread usually has; the default of some C libraries is far less. */
enum { STACK_SIZE = 8 << 20 };

struct pool {
    const struct parallel_work *work;
    pthread_mutex_t lock; /* for all below */
    pthread_cond_t room_made;
    bool delivering;
    size_t started;
    size_t delivered;
    size_t bytes; /* held by results that wait */
    struct result {
        bool done;
        size_t bytes;
    } results[PARALLEL_WINDOW];
};

/* Results hold bytes only while an earlier or the same job is on its way, so a wait always ends. */
static bool has_room(const struct pool *pool)
{
    return pool->started - pool->delivered < PARALLEL_WINDOW && pool->bytes <= pool->work->byte_limit;
}

/* The thread that finishes the next job in order delivers, so none has to be woken for that. */
static void deliver_ready_jobs(struct pool *pool)
{
    const struct parallel_work *work = pool->work;

    if (pool->delivering)
        return;
    pool->delivering = true;
    for (struct result *next; (next = &pool->results[pool->delivered % PARALLEL_WINDOW])->done;) {
        const size_t job = pool->delivered;

        pthread_mutex_unlock(&pool->lock);
        work->deliver(work->context, job);
        pthread_mutex_lock(&pool->lock);
        next->done = false;
        pool->bytes -= next->bytes;
        pool->delivered++;
        pthread_cond_broadcast(&pool->room_made);
    }
    pool->delivering = false;
}

static void *run_jobs(void *argument)
{
    struct pool *pool = argument;
    const struct parallel_work *work = pool->work;

    pthread_mutex_lock(&pool->lock);
    while (pool->started < work->count) {
        if (!has_room(pool)) {
            pthread_cond_wait(&pool->room_made, &pool->lock);
            continue;
        }

        const size_t job = pool->started++;

        pthread_mutex_unlock(&pool->lock);

        const size_t bytes = work->run(work->context, job);

        pthread_mutex_lock(&pool->lock);
        pool->results[job % PARALLEL_WINDOW] = (struct result){true, bytes};
        pool->bytes += bytes;
        deliver_ready_jobs(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* Returns how many the system granted. */
static size_t start_threads(struct pool *pool, pthread_t *threads, size_t wanted)
{
    pthread_attr_t attributes;
    size_t count = 0;

    if (!wanted || pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    while (count < wanted && pthread_create(&threads[count], &attributes, run_jobs, pool) == 0)
        count++;
    pthread_attr_destroy(&attributes);
    return count;
}

void parallel_run(const struct parallel_work *work)
{
    struct pool pool = {
        .work = work, .lock = PTHREAD_MUTEX_INITIALIZER, .room_made = PTHREAD_COND_INITIALIZER};
    pthread_t threads[PARALLEL_WINDOW];
    const size_t useful = work->count < PARALLEL_WINDOW ? work->count : PARALLEL_WINDOW;
    const size_t wanted = work->threads < useful ? work->threads : useful;
    const size_t count = start_threads(&pool, threads, wanted ? wanted - 1 : 0);

    run_jobs(&pool);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

size_t processor_count(void)
{
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                           : sysconf(_SC_NPROCESSORS_ONLN);

    return count > 0 ? (size_t)count : 1;
}
