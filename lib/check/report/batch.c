#include "check/report/batch.h"

#include "base/map.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "check/validate.h"

#include <errno.h>
#include <jansson.h>
#include <libxml/parser.h>
#include <stdlib.h>

/* Of findings that wait for an earlier file. */
enum { WAITING_BYTE_LIMIT = 32 << 20 };

struct outcome {
    struct findings findings;
    struct error error;
    bool usable;
};

struct batch {
    const struct listed_file *files;
    const struct batch_options *options;
    struct outcome *outcomes[PARALLEL_WINDOW];

    /* Only for report_listed, which runs for one job at a time. */
    struct report *report;
    const char *stream;    /* the name of the one being read */
    bool folder_had_any;   /* of the operand at hand */
    struct map complaints; /* about templates, that were told */
};

static size_t check_listed(void *context, size_t job)
{
    struct batch *batch = context;
    const struct listed_file *listed = &batch->files[job];
    struct outcome *outcome = xcalloc(1, sizeof *outcome);

    batch->outcomes[job % PARALLEL_WINDOW] = outcome;
    outcome->findings.ignored = batch->options->ignored;
    if (listed->kind == LISTED_NAMED || listed->kind == LISTED_FOUND)
        outcome->usable =
            validate_file(listed->path, batch->options->check, &outcome->findings, &outcome->error);
    return findings_size(&outcome->findings);
}

/* Each is told once, before the first report that rests on its template. */
static void tell_complaints(struct batch *batch, const struct findings *findings)
{
    for (size_t i = 0; i < findings->submodel_count; i++) {
        const struct string_list *complaints = findings->submodels[i].complaints;

        for (size_t k = 0; complaints && k < complaints->count; k++)
            if (!map_add(&batch->complaints, complaints->items[k], strlen(complaints->items[k]), batch))
                batch->options->note("%s", complaints->items[k]);
    }
}

static bool pass_on(void *context, struct findings *findings, struct error *error)
{
    struct batch *batch = context;

    tell_complaints(batch, findings);
    return report_so_far(batch->report, batch->stream, findings, error);
}

/* A stream waits for its turn, so that its findings can be shown as they come. */
static bool check_stream(struct batch *batch, const char *path, struct outcome *outcome)
{
    struct input *source = input_open(path, &outcome->error);

    if (!source)
        return validate_fail(&outcome->findings, &outcome->error);

    struct input *input = report_watch(batch->report, source);

    batch->stream = path;
    outcome->findings.outlet = (struct findings_outlet){pass_on, batch};

    const bool usable = validate_input(input, batch->options->check, &outcome->findings, &outcome->error);

    if (input != source)
        input_close(input);
    input_close(source);
    return usable;
}

static void fail_folder(const struct listed_file *folder, struct outcome *outcome)
{
    errno = folder->cause;
    if (folder->cause)
        error_from_errno(&outcome->error, "cannot read the folder %s", folder->path);
    else
        error_set(&outcome->error, STATUS_UNUSABLE,
                  "found nothing to check in %s: no AAS content in files named *.json, *.jsonl, *.ndjson, "
                  "*.xml or *.aasx",
                  folder->path);
    validate_fail(&outcome->findings, &outcome->error);
}

/* Returns whether the file has a place in the report. */
static bool complete(struct batch *batch, const struct listed_file *listed, struct outcome *outcome)
{
    const bool had_any = batch->folder_had_any;

    switch (listed->kind) {
    case LISTED_NAMED:
        return true;
    case LISTED_STREAM:
        outcome->usable = check_stream(batch, listed->path, outcome);
        return true;
    case LISTED_FOUND:
        if (outcome->findings.foreign) {
            batch->options->note("skipped %s, which is not AAS content", listed->path);
            return false;
        }
        batch->folder_had_any = true;
        return true;
    case LISTED_UNLISTABLE:
        fail_folder(listed, outcome);
        batch->folder_had_any = true;
        return true;
    case LISTED_FOLDER_END:
        if (!had_any)
            fail_folder(listed, outcome);
        batch->folder_had_any = false;
        return !had_any;
    }
    return false;
}

static void report_listed(void *context, size_t job)
{
    struct batch *batch = context;
    const struct listed_file *listed = &batch->files[job];
    struct outcome *outcome = batch->outcomes[job % PARALLEL_WINDOW];
    const bool is_reported = complete(batch, listed, outcome);

    if (is_reported && outcome->usable) {
        tell_complaints(batch, &outcome->findings);
        report_file(batch->report, listed->path, &outcome->findings);
        if (batch->options->advise && outcome->findings.tally.errors && listed->kind != LISTED_STREAM)
            batch->options->advise(listed->path, &outcome->findings);
    } else if (is_reported) {
        report_unusable(batch->report, listed->path, &outcome->findings);
        batch->options->note("%s", outcome->error.message);
    }
    findings_free(&outcome->findings);
    free(outcome);
}

void batch_run(const struct file_list *files, const struct batch_options *options, struct report *report)
{
    struct batch batch = {.files = files->items, .options = options, .report = report};
    const struct parallel_work work = {
        .count = files->count,
        .threads = options->threads ? options->threads : processor_count(),
        .byte_limit = WAITING_BYTE_LIMIT,
        .context = &batch,
        .run = check_listed,
        .deliver = report_listed,
    };

    memory_keep_freed_pages();
    /* Both libraries ask for this before any thread uses them. */
    if (files->count > 1) {
        xmlInitParser();
        json_object_seed(0);
    }
    parallel_run(&work);
    map_free(&batch.complaints);
}
