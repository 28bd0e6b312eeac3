#include "base/escape.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "jobs/fill/batch.h"
#include "jobs/fill/inspect.h"
#include "jobs/fill/passes.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>

struct checking {
    const struct run *run;
    struct hash_map first_rows; /* of asset ids and of outputs */
    struct hash_map told;
    size_t faults;
    version_set valid_under;
};

static bool replaces_input(const struct run *run, const char *path)
{
    const struct fill_options *options = run->plan.options;

    for (size_t i = 0; i < options->templates.count; i++)
        if (output_would_replace(path, options->templates.items[i]))
            return true;
    return output_would_replace(path, run->table) || output_would_replace(path, options->like) ||
           output_would_replace(path, options->files);
}

/* Why nothing can be written there, or NULL. */
static const char *obstacle(const struct run *run, const char *path)
{
    struct stat status;

    for (const char *segment = path; *segment; segment += strspn(segment, "/")) {
        if (strcspn(segment, "/") > NAME_MAX)
            return "is too long for the name of a file; shorten it";
        segment += strcspn(segment, "/");
    }
    if (lstat(path, &status) != 0)
        return errno == ENOTDIR ? "lies below something that is no folder; name another output" : NULL;
    if (!S_ISREG(status.st_mode))
        return "exists, and is not a regular file; remove it";
    if (replaces_input(run, path))
        return "is one of the inputs; name another output";
    return run->plan.options->force ? NULL : "exists; replace it with --force";
}

static void check_row(const struct run *run, struct row *row, struct outcome *outcome, struct group *group,
                      struct arena *arena)
{
    struct composition composition = {&run->plan, &run->rows.style, row, arena, .complaints = &group->arena};
    const char *id = wording_for_row(&run->asset_id, &run->rows, row, false, &group->arena);
    const char *path =
        run->output.first ? wording_for_row(&run->output, &run->rows, row, true, &group->arena) : NULL;
    const char *cause = path ? obstacle(run, path) : NULL;

    if (cause)
        row_complain(row, &group->arena, wording_place(&run->output),
                     arena_printf(arena, "the output %s %s", quote(path).text, cause));
    compose(&composition, id ? id : "urn:example:unknown");
    product_rehearse(&run->factory, &composition, path);
    *outcome = (struct outcome){.asset_id = id, .path = path, .valid_under = inspect(&composition)};
}

static void check_group(void *context, struct group *group)
{
    const struct checking *checking = context;
    struct arena arena = {0};

    for (size_t i = 0; i < group->count; i++) {
        if (!group->rows[i].is_broken)
            check_row(checking->run, &group->rows[i], &group->outcomes[i], group, &arena);
        arena_reset(&arena);
    }
    arena_free(&arena);
}

static const char *row_word(const struct run *run)
{
    return run->rows.table ? "row" : "line";
}

static void refuse_repetition(struct checking *checking, struct group *group, struct row *row,
                              const struct wording *wording, const char *text)
{
    const bool is_output = wording == &checking->run->output;
    uint32_t *first =
        text ? hash_map_at(&checking->first_rows, hash_bytes(1 + is_output, text, strlen(text))) : NULL;

    if (first && *first)
        row_complain(
            row, &group->arena, wording_place(wording),
            arena_printf(&group->arena, "the %s %s is also that of %s %u; each needs its own%s",
                         is_output ? "output" : "asset id", quote(text).text, row_word(checking->run),
                         (unsigned)*first,
                         wording_place(wording) == wording->option ? ", so put a {COLUMN} into it" : ""));
    else if (first)
        *first = row->number;
}

static void tell(struct checking *checking, const struct row *row, const struct complaint *complaint)
{
    const struct run *run = checking->run;
    const char *place = complaint->place ? complaint->place : "";

    if (complaint->is_general) {
        const uint64_t hash =
            hash_bytes(hash_bytes(0, place, strlen(place)), complaint->text, strlen(complaint->text));

        if ((*hash_map_at(&checking->told, hash))++)
            return;
    }
    checking->faults += !complaint->is_warning;
    run->plan.options->note("%s: %s %u%s%s: %s%s", run->rows.name, row_word(run), (unsigned)row->number,
                            *place ? ", " : "", place, complaint->is_warning ? "warning: " : "",
                            complaint->text);
}

static void deliver_group(void *context, struct group *group)
{
    struct checking *checking = context;

    for (size_t i = 0; i < group->count; i++) {
        struct row *row = &group->rows[i];

        refuse_repetition(checking, group, row, &checking->run->asset_id, group->outcomes[i].asset_id);
        refuse_repetition(checking, group, row, &checking->run->output, group->outcomes[i].path);
        checking->valid_under &= group->outcomes[i].valid_under;
        for (const struct complaint *complaint = row->complaints; complaint; complaint = complaint->next)
            tell(checking, row, complaint);
    }
}

static bool advance(void *context, size_t rows_done, struct error *error)
{
    return progress_advance(((struct checking *)context)->run->plan.options->progress, rows_done, error);
}

bool check_rows(struct run *run, struct error *error)
{
    struct checking checking = {run, .faults = run->rows.header_faults, .valid_under = run->plan.versions};
    const struct batch_work work = {&checking, BATCH_ROWS, check_group, deliver_group, .between = advance};
    const bool done = batch_all(&run->rows, &work, error);

    hash_map_free(&checking.first_rows);
    hash_map_free(&checking.told);
    if (!done)
        return false;
    if (checking.faults)
        return error_set(error, STATUS_INVALID, "nothing was written: mend the %zu fault%s above",
                         checking.faults, checking.faults == 1 ? "" : "s");
    run->factory.version = oldest_version(checking.valid_under);
    return run->factory.version ||
           error_set(
               error, STATUS_INVALID,
               "nothing was written: the rows need different 3.x versions; choose one with --metamodel");
}
