#include "jobs/server/push.h"

#include "base/escape.h"
#include "jobs/server/delivery.h"
#include "jobs/server/loading.h"
#include "jobs/server/order.h"
#include "jobs/server/survey.h"

/* Parcels and enclosures by their standing. */
struct census {
    size_t counts[STANDING_COUNT];
};

static struct census take_census(const struct cargo *cargo)
{
    struct census census = {{0}};

    for (size_t i = 0; i < cargo->count; i++) {
        const struct parcel *parcel = cargo->parcels[i];

        census.counts[parcel->standing]++;
        for (const struct enclosure *each = parcel->enclosures; each; each = each->next)
            census.counts[parcel->standing == STANDING_LEFT_OUT ? STANDING_LEFT_OUT : each->standing]++;
    }
    return census;
}

static void print_change(const struct push_options *options, enum standing standing, struct address item,
                         const char *place)
{
    static const char *const names[KIND_COUNT] = {"shell", "submodel", "concept"};
    const bool creates = standing == (options->dry_run ? STANDING_ABSENT : STANDING_CREATED);
    struct buffer line = {0};

    if (!creates && standing != (options->dry_run ? STANDING_DIFFERENT : STANDING_REPLACED))
        return;
    buffer_printf(&line, "%s\t%s\t", creates ? "create" : "replace",
                  !place                    ? names[item.kind]
                  : item.kind == KIND_SHELL ? "thumbnail"
                                            : "attachment");
    escape_for_terminal(&line, item.id, strlen(item.id));
    if (place && *place) {
        buffer_add_char(&line, '\t');
        escape_for_terminal(&line, place, strlen(place));
    }
    options->print(line.data);
    buffer_free(&line);
}

static void print_changes(const struct cargo *cargo, const struct push_options *options)
{
    for (size_t i = 0; options->print && i < cargo->count; i++) {
        const struct parcel *parcel = cargo->parcels[i];

        print_change(options, parcel->standing, parcel->address, NULL);
        for (const struct enclosure *each = parcel->enclosures; each; each = each->next)
            print_change(options, each->standing, parcel->address, each->place);
    }
}

static bool survey(struct repository *repository, struct cargo *cargo, const struct push_options *options,
                   struct error *error)
{
    const struct parcels all = {cargo->parcels, cargo->count};

    if (!survey_parcels(repository, cargo, !options->replace, error) ||
        !survey_enclosures(repository, all, STANDING_SAME, !options->replace, error))
        return false;

    const size_t conflicts = take_census(cargo).counts[STANDING_DIFFERENT];

    if (conflicts && !options->replace)
        return error_set(error, STATUS_INVALID,
                         "nothing was changed: %zu %s on the server; overwrite %s with --replace", conflicts,
                         conflicts == 1 ? "thing differs" : "things differ", conflicts == 1 ? "it" : "them");
    return !options->dry_run || survey_enclosures(repository, all, STANDING_DIFFERENT, false, error);
}

static bool carry_out(struct repository *repository, struct cargo *cargo, const struct push_options *options,
                      struct error *error)
{
    const bool done = deliver_cargo(repository, cargo, error) && survey_results(repository, cargo, error);
    const struct census census = take_census(cargo);
    const size_t *counts = census.counts;
    struct buffer summary = {0};

    print_changes(cargo, options);
    buffer_printf(&summary, "%zu created, %zu replaced, %zu unchanged", counts[STANDING_CREATED],
                  counts[STANDING_REPLACED], counts[STANDING_SAME]);
    if (counts[STANDING_LEFT_OUT])
        buffer_printf(&summary, ", %zu left out", counts[STANDING_LEFT_OUT]);
    repository_note(repository, "%s%s", summary.data, done ? "" : "; run it again to send the rest");
    buffer_free(&summary);
    return done && (!repository->status || error_set(error, repository->status,
                                                     "not all is on the server as it was sent; see above"));
}

static void foretell(const struct repository *repository, const struct cargo *cargo,
                     const struct push_options *options)
{
    const struct census census = take_census(cargo);

    print_changes(cargo, options);
    repository_note(repository, "dry run: %zu to create, %zu to replace, %zu unchanged",
                    census.counts[STANDING_ABSENT], census.counts[STANDING_DIFFERENT],
                    census.counts[STANDING_SAME]);
}

bool push_files(const char *const *paths, size_t count, const struct push_options *options,
                struct error *error)
{
    struct repository repository;
    struct cargo cargo = {0};
    bool going = repository_open(&repository, &options->server, error) &&
                 cargo_load(&cargo, &repository, paths, count, options, error);

    cargo_sort(&cargo);
    going = going && survey(&repository, &cargo, options, error);
    if (going && options->dry_run)
        foretell(&repository, &cargo, options);
    else if (going)
        going = carry_out(&repository, &cargo, options, error);
    cargo_free(&cargo);
    repository_close(&repository);
    return going;
}
