#include "jobs/fill/fill.h"

#include "base/memory.h"
#include "jobs/fill/passes.h"

static bool prepare(struct run *run, const struct fill_options *options, struct error *error)
{
    if (!plan_load(&run->plan, options, error) ||
        !factory_open(&run->factory, &run->plan, run->table, error) ||
        !rows_open(&run->rows, &run->plan, run->table, error) ||
        !wording_read(&run->asset_id, "--asset-id", options->asset_id, &run->rows, error) ||
        (options->output && !wording_read(&run->output, "-o", options->output, &run->rows, error)))
        return false;
    if (!run->rows.count)
        return error_set(error, STATUS_INVALID, "nothing was written: %s has no row below its header",
                         run->rows.name);
    progress_begin(options->progress, 2 * (uint64_t)run->rows.count);
    return plan_settle(&run->plan, error);
}

bool fill_table(const char *path, const struct fill_options *options, struct error *error)
{
    struct run run = {.table = path};

    memory_keep_freed_pages();

    const bool done = prepare(&run, options, error) && check_rows(&run, error) && write_rows(&run, error);

    rows_close(&run.rows);
    factory_close(&run.factory);
    plan_free(&run.plan);
    return done;
}
