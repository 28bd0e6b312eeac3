#include "jobs/fill/batch.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <stdlib.h>

enum { BATCH_BYTES = 4 << 20, GROUPS_FOR_THREAD = 4 };

struct batch {
    const struct batch_work *work;
    size_t threads;
    struct arena arena;
    struct row rows[BATCH_ROWS];
    size_t count;
    size_t bytes;
    struct group groups[BATCH_ROWS];
};

/* Job 0 is the work on the side. */
static size_t run_job(void *context, size_t job)
{
    struct batch *batch = context;

    if (!job && batch->work->meanwhile)
        batch->work->meanwhile(batch->work->context);
    if (!job)
        return 0;
    batch->work->run(batch->work->context, &batch->groups[job - 1]);
    return batch->groups[job - 1].lines.length;
}

static void deliver_job(void *context, size_t job)
{
    struct batch *batch = context;

    if (!job)
        return;

    struct group *group = &batch->groups[job - 1];

    batch->work->deliver(batch->work->context, group);
    arena_free(&group->arena);
    buffer_free(&group->lines);
}

static bool run_batch(struct batch *batch, struct error *error)
{
    const size_t count = batch->count;
    const size_t share = count / (batch->threads * GROUPS_FOR_THREAD);
    const size_t size = share < 1 ? 1 : share > GROUP_ROWS ? GROUP_ROWS : share;
    size_t groups = 0;

    for (size_t first = 0; first < count; first += size)
        batch->groups[groups++] =
            (struct group){.rows = &batch->rows[first], .count = count - first < size ? count - first : size};
    parallel_run(
        &(struct parallel_work){groups + 1, batch->threads, BATCH_BYTES, batch, run_job, deliver_job});
    batch->count = batch->bytes = 0;
    arena_reset(&batch->arena);
    return !batch->work->between || batch->work->between(batch->work->context, count, error);
}

static bool add_row(void *context, const struct row *row, size_t size, struct error *error)
{
    struct batch *batch = context;

    batch->rows[batch->count++] = *row;
    batch->bytes += size;
    return (batch->count < batch->work->most_rows && batch->bytes < BATCH_BYTES) || run_batch(batch, error);
}

bool batch_all(struct rows *rows, const struct batch_work *work, struct error *error)
{
    const size_t threads = rows->plan->options->threads;
    struct batch *batch = xcalloc(1, sizeof *batch);

    batch->work = work;
    batch->threads = !threads ? processor_count() : threads < BATCH_ROWS ? threads : BATCH_ROWS;

    const bool done =
        rows_walk(rows, &batch->arena, add_row, batch, error) && (!batch->count || run_batch(batch, error));

    arena_free(&batch->arena);
    free(batch);
    return done;
}
