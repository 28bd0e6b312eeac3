#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/signature/container.h"
#include "package/signature/inspection.h"

#include <stdlib.h>

static struct verdict new_verdict(const struct verify_options *options)
{
    struct verdict verdict = {.checks_trust = options->trust != NULL};

    verdict.tolerated[CONCERN_NOT_COVERED] = options->allow_partial || (!options->trust && !options->strict);
    verdict.tolerated[CONCERN_NOT_AASX] = !options->trust && !options->strict;
    verdict.tolerated[CONCERN_ORPHAN] = !options->strict;
    verdict.tolerated[CONCERN_UNSIGNED_OBJECT] = !options->strict;
    return verdict;
}

static struct part_notes *new_notes(const struct package *package)
{
    struct part_notes *notes = xcalloc(package->part_count + 1, sizeof *notes);

    for (size_t i = 0; i <= package->part_count; i++) {
        const struct part *source = i < package->part_count ? &package->parts[i] : NULL;
        const struct relationships *list = source ? &source->relationships : &package->relationships;

        if (list->file)
            notes[part_index(list->file)] = (struct part_notes){.held = list, .source = source};
    }
    return notes;
}

/* The origin part or the signature that a relationship leads to, or NULL with a remark. */
static struct part *follow(struct inspection *job, const struct relationships *list,
                           const struct relationship *link, const char *type)
{
    struct part *part = link->part;

    if (!part)
        verdict_add(job->verdict, CONCERN_REMOVED, list->file->name,
                    "%s belongs to the signatures, but is not in the package", quote(link->target).text);
    else if (link->external || link->liberties & ~(unsigned)LIBERTY_CASE)
        verdict_add(job->verdict, CONCERN_CONTAINER, list->file->name,
                    "the relationship %s does not name %s as OPC demands", quote(link->id).text, part->name);
    else if (!text_equals(part->content_type, type))
        verdict_add(job->verdict, CONCERN_CONTAINER, part->name, "its content type must be %s", type);
    else
        return part;
    return NULL;
}

static void find_origin(struct inspection *job)
{
    const struct relationships *list = &job->package->relationships;

    for (size_t i = 0; i < list->count; i++) {
        if (relation_of(list->items[i].type) != RELATION_SIGNATURE_ORIGIN)
            continue;
        if (job->origin)
            verdict_add(job->verdict, CONCERN_CONTAINER, list->file->name,
                        "it has more than one relationship to a signature origin");
        else
            job->origin = follow(job, list, &list->items[i], ORIGIN_PART_TYPE);
    }
    if (job->origin)
        job->notes[part_index(job->origin)].is_apparatus = job->origin->size == 0;
}

static size_t find_signatures(struct inspection *job)
{
    const struct relationships *list = job->origin ? &job->origin->relationships : NULL;
    size_t count = 0;

    for (size_t i = 0; list && i < list->count; i++) {
        const struct part *part = relation_of(list->items[i].type) == RELATION_SIGNATURE
                                      ? follow(job, list, &list->items[i], SIGNATURE_PART_TYPE)
                                      : NULL;
        struct part_notes *notes = part ? &job->notes[part_index(part)] : NULL;

        if (notes && notes->is_signature)
            verdict_add(job->verdict, CONCERN_CONTAINER, list->file->name, "it names the signature %s twice",
                        part->name);
        else if (notes) {
            notes->is_signature = notes->is_apparatus = true;
            count++;
        }
    }
    return count;
}

static bool check_signature(struct inspection *job, struct part *part, struct cover *covers,
                            struct signature_result *result)
{
    struct verdict *verdict = job->verdict;
    struct signature signature;

    result->part = arena_keep(&verdict->strings, part->name);
    result->authentic = signature_authenticate(job, part, &signature);
    if (result->authentic) {
        result->signer = certificate_describe(signature.signer, &verdict->strings);
        result->time = arena_keep(&verdict->strings, buffer_text(&signature.time));
        result->algorithm = arena_keep(&verdict->strings, signature.method);
        result->trusted = job->options->trust && trust_check(job->options->trust, signature.signer,
                                                             signature.certificates, part->name, verdict);
        check_manifest(job, &signature, covers, result);
    }
    signature_free(&signature);
    return result->authentic;
}

/* What no digest has read may still be damaged, or mean something else to another reader. */
static void check_unsigned_bytes(struct inspection *job, const struct cover *all)
{
    for (size_t i = 0; !job->stopped && i < job->package->part_count; i++) {
        struct part *part = &job->package->parts[i];

        if (!all[i].whole && !(job->notes[i].held ? markup_is_plain : part_verify)(part, job->error))
            inspection_fail(job, CONCERN_CONTAINER, part);
    }
}

static void check_signatures(struct inspection *job, size_t count)
{
    const struct package *package = job->package;
    struct verdict *verdict = job->verdict;
    struct cover *covers[MAX_SIGNATURES];
    struct cover *all = covers_new(package);
    size_t checked = 0;
    bool all_authentic = true;

    verdict->signatures = xcalloc(count, sizeof *verdict->signatures);
    for (size_t i = 0; !job->stopped && i < package->part_count; i++)
        if (job->notes[i].is_signature) {
            covers[checked] = covers_new(package);
            all_authentic &=
                check_signature(job, &package->parts[i], covers[checked], &verdict->signatures[checked]);
            checked++;
        }
    verdict->signature_count = checked;
    for (size_t i = 0; i < checked; i++) {
        verdict->signatures[i].complete = covers_are_complete(job, covers[i], false);
        covers_merge(job, all, covers[i]);
        covers_free(package, covers[i]);
    }
    /* Nobody knows what a signature would cover that could not be read. */
    if (all_authentic && !verdict->counts[CONCERN_MALFORMED] && !verdict->counts[CONCERN_ALGORITHM]) {
        check_unsigned_bytes(job, all);
        check_model_list(job, all);
        verdict->complete = covers_are_complete(job, all, true);
    }
    covers_free(package, all);
}

static void report_unsigned(const struct inspection *job)
{
    const struct part *links =
        job->origin ? job->origin->relationships.file : job->package->relationships.file;

    if (links && links->fault)
        verdict_add(job->verdict, CONCERN_CONTAINER, links->name, "%s", links->fault);
    verdict_add(job->verdict, CONCERN_UNSIGNED, NULL, "%s; ask the sender for a signed package",
                job->origin ? "the package has an origin part for signatures, but no signature"
                            : "the package has no signature");
}

static void inspect(struct inspection *job, const struct aasx *aasx)
{
    struct verdict *verdict = job->verdict;

    find_origin(job);

    const size_t count = find_signatures(job);

    /* A signature that is named but cannot be reached has its remark already. */
    if (!count && !verdict->remark_count) {
        report_unsigned(job);
        return;
    }
    if (!check_container(job) || !check_layout(job))
        return;
    if (!aasx_require_model(aasx, job->error))
        verdict_add(verdict, CONCERN_NOT_AASX, NULL, "%s", job->error->message);
    if (count > MAX_SIGNATURES)
        verdict_add(verdict, CONCERN_CONTAINER, NULL, "it has %zu signatures, more than the limit of %d",
                    count, MAX_SIGNATURES);
    else if (count)
        check_signatures(job, count);
}

bool verify_package(const struct aasx *aasx, const struct verify_options *options, struct verdict *verdict,
                    struct error *error)
{
    struct package *package = aasx->package;
    struct inspection job = {.package = package,
                             .options = options,
                             .verdict = verdict,
                             .notes = new_notes(package),
                             .error = error};
    uint64_t size = 0;

    for (size_t i = 0; i < package->part_count; i++)
        size += package->parts[i].size;
    progress_begin(options->progress, size);
    *verdict = new_verdict(options);
    inspect(&job, aasx);
    free(job.notes);
    return !job.stopped;
}

bool verify_file(const char *path, const struct package_limits *limits, const struct verify_options *options,
                 struct verdict *verdict, struct error *error)
{
    struct input *input = input_open(path, error);
    struct aasx *aasx = input ? aasx_survey(package_open(input, limits, error)) : NULL;
    bool done;

    if (aasx) {
        done = verify_package(aasx, options, verdict, error);
    } else {
        *verdict = new_verdict(options);
        done = error->status == STATUS_INVALID;
        verdict_add(verdict, CONCERN_CONTAINER, NULL, "%s", error->message);
    }
    aasx_close(aasx);
    input_close(input);
    return done;
}
