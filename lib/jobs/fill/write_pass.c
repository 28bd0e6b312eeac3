/* Files are written without names. While one batch is made, that before it is synced and named. */
#include "base/memory.h"
#include "jobs/fill/batch.h"
#include "jobs/fill/passes.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>

struct shelf {
    struct output *outputs[BATCH_ROWS];
    size_t count;
};

struct writing {
    const struct run *run;
    struct output *lines; /* standard output, where no files are written */
    struct shelf made;
    struct shelf waiting;
    size_t named;
    bool has_failed;
    struct error failure;
    bool naming_has_failed;
    struct error naming_failure;
};

static void make_folders(const char *path)
{
    char *folder = xstrdup(path);

    for (char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, 0777); /* a failure shows when the file is opened */
        *slash = '/';
    }
    free(folder);
}

static bool write_row(const struct run *run, struct composition *composition, struct group *group,
                      struct outcome *outcome, struct zip_press *press)
{
    struct row *row = composition->row;

    compose(composition, wording_for_row(&run->asset_id, &run->rows, row, false, composition->arena));
    if (run->factory.kind == PRODUCT_LINE)
        return product_add_line(&run->factory, composition, &group->lines, &group->error);

    const char *path = wording_for_row(&run->output, &run->rows, row, true, composition->arena);
    struct output *output = output_open(path, &group->error);

    if (!output) {
        make_folders(path);
        output = output_open(path, &group->error);
    }
    if (output && product_write(&run->factory, composition, press, output, &group->error))
        outcome->output = output;
    else
        output_discard(output);
    return outcome->output != NULL;
}

static void write_group(void *context, struct group *group)
{
    const struct run *run = ((const struct writing *)context)->run;
    struct zip_press *press = run->factory.kind == PRODUCT_PACKAGE ? zip_press_new(run->factory.time) : NULL;
    struct arena arena = {0};

    for (size_t i = 0; i < group->count && !group->has_failed; i++) {
        struct composition composition = {&run->plan, &run->rows.style, &group->rows[i], &arena,
                                          .complaints = &group->arena};

        group->has_failed = !write_row(run, &composition, group, &group->outcomes[i], press);
        arena_reset(&arena);
    }
    arena_free(&arena);
    zip_press_free(press);
}

static void deliver_group(void *context, struct group *group)
{
    struct writing *writing = context;

    for (size_t i = 0; i < group->count; i++)
        if (group->outcomes[i].output)
            writing->made.outputs[writing->made.count++] = group->outcomes[i].output;
    if (writing->has_failed)
        return;
    if (group->has_failed)
        writing->failure = group->error;
    writing->has_failed =
        group->has_failed || (writing->lines && !output_write(writing->lines, group->lines.data,
                                                              group->lines.length, &writing->failure));
}

static void name_waiting_files(void *context)
{
    struct writing *writing = context;
    struct shelf *shelf = &writing->waiting;
    const size_t named = output_commit_all(shelf->outputs, shelf->count, writing->run->plan.options->force,
                                           &writing->naming_failure);

    writing->named += named;
    writing->naming_has_failed = named < shelf->count;
    shelf->count = 0;
}

static bool has_gone_well(const struct writing *writing, struct error *error)
{
    if (writing->has_failed || writing->naming_has_failed)
        *error = writing->has_failed ? writing->failure : writing->naming_failure;
    return !writing->has_failed && !writing->naming_has_failed;
}

static bool end_batch(void *context, size_t rows_done, struct error *error)
{
    struct writing *writing = context;

    writing->waiting = writing->made;
    writing->made.count = 0;
    return has_gone_well(writing, error) &&
           progress_advance(writing->run->plan.options->progress, rows_done, error);
}

/* Two batches are open at once, and each thread may have an attachment open too. */
static size_t most_rows(void)
{
    enum { OTHER_FILES = 16, FILES_FOR_ROW = 3 };
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= OTHER_FILES + FILES_FOR_ROW * BATCH_ROWS)
        return BATCH_ROWS;
    return limit.rlim_cur < OTHER_FILES + FILES_FOR_ROW ? 1 : (limit.rlim_cur - OTHER_FILES) / FILES_FOR_ROW;
}

bool write_rows(struct run *run, struct error *error)
{
    struct writing writing = {.run = run};
    const struct batch_work work = {&writing,      most_rows(),        write_group,
                                    deliver_group, name_waiting_files, end_batch};

    if (run->factory.kind == PRODUCT_LINE && !(writing.lines = output_open("-", error)))
        return false;

    bool done = batch_all(&run->rows, &work, error);

    if (done) {
        name_waiting_files(&writing);
        done = has_gone_well(&writing, error);
    }
    for (size_t i = 0; i < writing.waiting.count; i++)
        output_discard(writing.waiting.outputs[i]);
    output_discard(writing.lines);
    if (!done && writing.named)
        error_add_context(error, "only the first %zu of %zu files were written", writing.named,
                          run->rows.count);
    return done;
}
