/* Refuses what could not be verified afterwards, and then signs. */
#include "base/escape.h"
#include "base/text.h"
#include "package/name.h"
#include "package/signature/container.h"
#include "package/signature/draft.h"
#include "package/signature/inspection.h"
#include "package/signature/utc.h"

static bool refuse_part(const struct part *part, struct error *error)
{
    const struct error cause = *error;
    const bool can_be_extracted = !part->is_link && !part->twin && !part_name_hazard(part->name);

    if (cause.status == STATUS_INVALID)
        error_set(error, STATUS_INVALID, "%s!%s: %s; mend the package first: %s", part->package->name,
                  part->name, part_error_cause(part, &cause),
                  can_be_extracted ? "aasx-unpack -C DIR, then aasx-pack DIR"
                                   : "aasx-pack -o NEW.aasx PACKAGE");
    return false;
}

/* A verifier cannot tell a target that never was from one that somebody removed. */
static bool check_targets(const struct relationships *list, struct error *error)
{
    for (size_t i = 0; i < list->count; i++)
        if (!list->items[i].part && !list->items[i].external) {
            error_set(error, STATUS_INVALID, "a relationship leads to %s, which is not in the package",
                      quote(list->items[i].target).text);
            return refuse_part(list->file, error);
        }
    return true;
}

static bool check_parts(const struct package *package, struct error *error)
{
    for (size_t i = 0; i < package->part_count; i++) {
        if (!part_is_unambiguous(&package->parts[i], error))
            return refuse_part(&package->parts[i], error);
        if (!check_targets(&package->parts[i].relationships, error))
            return false;
    }
    return check_targets(&package->relationships, error);
}

static bool judge_signatures(const struct verdict *verdict, const char *file, struct error *error)
{
    for (size_t i = 0; i < verdict->remark_count; i++) {
        const struct remark *remark = &verdict->remarks[i];

        if (!verdict->tolerated[remark->concern] && remark->concern != CONCERN_UNSIGNED)
            return error_set(error, STATUS_INVALID,
                             "%s has a signature that does not hold: %s%s%s; see aasx-verify", file,
                             remark->part ? remark->part : "", remark->part ? ": " : "", remark->message);
    }
    for (size_t i = 0; i < verdict->signature_count; i++)
        if (!verdict->signatures[i].allows_more)
            return error_set(error, STATUS_INVALID,
                             "%s has a signature by %s that allows no other; ask for one made with "
                             "--allow-signatures",
                             file, verdict->signatures[i].signer.subject);
    return verdict->signature_count < MAX_SIGNATURES ||
           error_set(error, STATUS_INVALID, "%s has %d signatures, which is the limit", file, MAX_SIGNATURES);
}

/* Whether to trust the earlier signers is for the user to decide, with aasx-verify. */
static bool check_signatures(const struct aasx *aasx, struct progress *progress, struct error *error)
{
    const struct verify_options options = {.allow_sha1 = true, .progress = progress};
    struct verdict verdict;
    const bool fine = verify_package(aasx, &options, &verdict, error) &&
                      judge_signatures(&verdict, aasx->package->name, error);

    verdict_free(&verdict);
    return fine;
}

static bool check_draft(const struct draft *draft, struct error *error)
{
    for (size_t i = 0; i < draft->aasx->package->part_count; i++) {
        const struct draft_part *part = &draft->parts[i];
        struct part *original = part->original;

        if (part->held.file && !part->whole && !part->rewritten && !markup_is_plain(original, error))
            return refuse_part(original, error);
        if (draft->aasx->signature_count && original->content_type &&
            !text_equals(original->content_type, part->type))
            return error_set(
                error, STATUS_INVALID,
                "%s!%s: the content type %s is not legal, and mending it would break the signature "
                "that the package has",
                original->package->name, part->name, quote(original->content_type).text);
    }
    return true;
}

static void warn_of_certificate(const struct sign_options *options)
{
    X509 *certificate = sk_X509_value(options->signer->chain, 0);
    const char *usage_fault = certificate_usage_fault(certificate);
    struct arena strings = {0};
    const struct signer_identity signer = certificate_describe(certificate, &strings);

    if (!certificate_is_valid_at(certificate, options->time))
        options->note("warning: the certificate is valid from %s to %s, so not at %s", signer.not_before,
                      signer.not_after, utc_format(options->time).text);
    if (usage_fault)
        options->note("warning: aasx-verify will not trust the certificate: %s", usage_fault);
    arena_free(&strings);
}

static void warn_of_orphans(const struct package *package, note_function note)
{
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].role == ROLE_ORPHAN)
            note("warning: %s!%s: no relationship leads to this part, which AASX forbids; it is signed too",
                 package->name, package->parts[i].name);
}

bool sign_package(const struct aasx *aasx, const struct sign_options *options, struct error *error)
{
    struct draft draft;

    if (!aasx_require_model(aasx, error) || !check_parts(aasx->package, error))
        return false;
    warn_of_certificate(options);
    warn_of_orphans(aasx->package, options->note);
    if (!check_signatures(aasx, options->progress, error))
        return false;
    draft_open(&draft, aasx);

    const bool done = draft_select(&draft, &options->scope, error) && check_draft(&draft, error) &&
                      draft_sign(&draft, options, error) &&
                      draft_write(&draft, options->output, options->progress, error);

    draft_close(&draft);
    return done;
}
