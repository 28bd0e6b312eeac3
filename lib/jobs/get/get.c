#include "jobs/get/get.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "jobs/get/harvest.h"
#include "jobs/get/printer.h"

#include <errno.h>
#include <libxml/parser.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Of records that wait for an earlier file. */
enum { WAITING_BYTE_LIMIT = 16 << 20 };

struct job {
    const struct listed_file *files;
    const struct get_options *options;
    struct harvest *harvests[PARALLEL_WINDOW];
    atomic_bool is_stopped;

    /* Only for deliver, which runs for one file at a time. */
    struct printer printer;
    const char *path;
    enum status status;
    bool has_read_any;
    bool folder_had_any; /* of the operand at hand */
    char *suggestion;
};

static size_t gather(void *context, size_t index)
{
    struct job *job = context;
    const struct listed_file *listed = &job->files[index];
    struct harvest *harvest = xcalloc(1, sizeof *harvest);

    job->harvests[index % PARALLEL_WINDOW] = harvest;
    harvest->options = job->options;
    harvest->suggests = index == 0;
    if ((listed->kind == LISTED_NAMED || listed->kind == LISTED_FOUND) && !job->is_stopped)
        harvest_file(harvest, listed->path);
    return harvest->records.length;
}

static void print(struct job *job, struct harvest *harvest)
{
    job->has_read_any |= harvest->records.length != 0;
    printer_add(&job->printer, job->path, &harvest->records);
    buffer_clear(&harvest->records);
}

static void print_at_once(void *context, struct harvest *harvest)
{
    struct job *job = context;

    print(job, harvest);
    printer_flush(&job->printer);
}

static void tell(struct job *job, enum status status, const char *message)
{
    printer_flush(&job->printer);
    job->options->note("%s", message);
    job->status = status_worst(job->status, status);
}

/* A stream waits for its turn, so that its values can be shown as they come. */
static void complete(struct job *job, const struct listed_file *listed, struct harvest *harvest)
{
    if (listed->kind == LISTED_STREAM) {
        harvest->pass_on = print_at_once;
        harvest->context = job;
        harvest_file(harvest, listed->path);
    } else if (listed->kind == LISTED_FOUND && harvest->is_foreign) {
        error_set(&harvest->error, STATUS_OK, "skipped %s, which is not AAS content", listed->path);
        tell(job, STATUS_OK, harvest->error.message);
    } else if (listed->kind == LISTED_FOLDER_END) {
        if (!job->folder_had_any)
            error_set(&harvest->error, STATUS_UNUSABLE,
                      "found nothing to read in %s: no AAS content in files named *.json, *.jsonl, *.ndjson, "
                      "*.xml or *.aasx",
                      listed->path);
        job->folder_had_any = false;
    } else if (listed->kind != LISTED_NAMED) {
        job->folder_had_any = true;
        errno = listed->cause;
        if (listed->kind == LISTED_UNLISTABLE)
            error_from_errno(&harvest->error, "cannot read the folder %s", listed->path);
    }
}

static void deliver(void *context, size_t index)
{
    struct job *job = context;
    struct harvest *harvest = job->harvests[index % PARALLEL_WINDOW];
    struct error ignored;

    job->path = job->files[index].path;
    if (!job->is_stopped)
        complete(job, &job->files[index], harvest);
    for (size_t i = 0; i < harvest->warnings.count; i++)
        tell(job, STATUS_OK, harvest->warnings.items[i]);
    print(job, harvest);
    if (harvest->error.status != STATUS_OK)
        tell(job, harvest->error.status, harvest->error.message);
    if (harvest->suggestion)
        job->suggestion = xstrdup(harvest->suggestion);
    if (job->options->is_terminal)
        printer_flush(&job->printer);
    job->is_stopped = job->printer.has_failed || !progress_advance(job->options->progress, 1, &ignored);
    harvest_free(harvest);
    free(harvest);
}

static void tell_unmatched(struct job *job)
{
    const struct get_options *options = job->options;

    if (!options->query_count && !job->printer.has_values)
        options->note("found no submodel with a value");
    for (size_t i = 0; i < options->query_count; i++) {
        const struct query *query = &options->queries[i];

        if (printer_has_seen(&job->printer, query->name))
            continue;
        if (i == 0 && job->suggestion)
            options->note("nothing matches %s; did you mean %s?", quote(query->paths.items[0]).text,
                          quote(job->suggestion).text);
        else
            options->note("nothing matches %s%s; aas-show --flat lists the paths",
                          quote(query->paths.items[0]).text,
                          query->paths.count > 1 ? " or its alternatives" : "");
    }
}

enum status get_values(const struct file_list *files, const struct get_options *options)
{
    struct job job = {.files = files->items, .options = options, .printer.options = options};
    const struct parallel_work work = {
        .count = files->count,
        .threads = options->threads ? options->threads : processor_count(),
        .byte_limit = WAITING_BYTE_LIMIT,
        .context = &job,
        .run = gather,
        .deliver = deliver,
    };
    struct error error;

    memory_keep_freed_pages();
    /* libxml2 asks for this before any thread uses it. */
    if (files->count > 1)
        xmlInitParser();
    progress_begin(options->progress, files->count);
    if (options->progress)
        options->progress->things = "files";
    printer_start(&job.printer);
    parallel_run(&work);
    if (!printer_finish(&job.printer, &error))
        tell(&job, error.status, error.message);
    if (job.has_read_any && !job.printer.has_failed)
        tell_unmatched(&job);

    const enum status status = status_worst(job.status, job.printer.has_values ? STATUS_OK : STATUS_INVALID);

    printer_free(&job.printer);
    free(job.suggestion);
    return status;
}
