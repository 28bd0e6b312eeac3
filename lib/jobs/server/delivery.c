#include "jobs/server/delivery.h"

#include "base/escape.h"
#include "doc/edit.h"
#include "jobs/server/order.h"
#include "jobs/server/survey.h"
#include "jobs/server/upload.h"

enum stage { STAGE_WRITE, STAGE_LOOK_AFTER_CONFLICT };

struct delivery {
    struct repository *repository;
    struct cargo *cargo;
    struct parcels wave;
    bool takes_no_concepts;
};

/* The old attachment stays in place until the new one has arrived. */
static void keep_servers_value(void *context, struct enclosure *enclosure, struct node *holder)
{
    struct repository *repository = context;

    if (enclosure->servers_value && !repository_holds(repository, KIND_SUBMODEL, enclosure->servers_value))
        enclosure->servers_value = NULL;
    if (enclosure->servers_value)
        edit_set(&repository->trees, holder, FIELD_VALUE, enclosure->servers_value);
}

static bool replace(struct repository *repository, struct call *call, struct parcel *parcel,
                    struct error *error)
{
    struct extent json = parcel->json;

    if (parcel->enclosures && parcel->address.kind == KIND_SUBMODEL) {
        struct node *tree = repository_unstash(repository, json, KIND_SUBMODEL, error);

        if (!tree)
            return false;
        parcel_visit_holders(parcel, tree, &repository->trees, keep_servers_value, repository);
        if (!stash_tree(&repository->stash, tree, &json, error))
            return false;
    }
    ask_to_replace(repository, call, parcel->address, json);
    return true;
}

static bool lacks_submodel(const struct delivery *delivery, const struct parcel *shell)
{
    for (const struct referral *referral = shell->referrals; referral; referral = referral->next) {
        const struct parcel *submodel = cargo_find(delivery->cargo, KIND_SUBMODEL, referral->id);

        if (submodel && submodel->standing == STANDING_LEFT_OUT) {
            repository_note(delivery->repository, "%s is held back, since its submodel %s was refused",
                            subject_of(shell->address, NULL).text, quote(referral->id).text);
            return true;
        }
    }
    return false;
}

static bool start(void *context, struct call *call, struct error *error)
{
    const struct delivery *delivery = context;
    struct parcel *parcel = delivery->wave.items[call->index];
    const enum kind kind = parcel->address.kind;

    if (parcel->standing == STANDING_SAME)
        return true;
    if (kind == KIND_CONCEPT ? delivery->takes_no_concepts
                             : kind == KIND_SHELL && lacks_submodel(delivery, parcel))
        parcel->standing = STANDING_LEFT_OUT;
    else if (parcel->standing == STANDING_ABSENT)
        ask_to_create(delivery->repository, call, parcel->address, parcel->json);
    else
        return replace(delivery->repository, call, parcel, error);
    return true;
}

/* The reply to a POST shows what the server has made of it, which mostly saves reading it back. */
static bool shows_other_content(struct repository *repository, struct call *call, struct parcel *parcel)
{
    struct error ignored;
    bool is_echo = false;

    if (!spool_size(&call->reply) ||
        (extents_compare(parcel->json, extent_of(&call->reply), &is_echo, &ignored) && is_echo))
        return false;

    struct node *theirs = repository_read_item(repository, call, parcel->address, &ignored);

    return !theirs || parcel_digest_of(parcel, theirs, &repository->trees, NULL) != parcel->digest;
}

/* Somebody has created it since the survey, perhaps an earlier try of this very call. */
static bool judge_conflict(struct repository *repository, struct call *call, struct parcel *parcel)
{
    if (ask_again_plainly(repository, call))
        return true;
    if (call_succeeded(call) && !shows_other_content(repository, call, parcel)) {
        parcel->standing = STANDING_CREATED;
        return true;
    }
    parcel->standing = STANDING_LEFT_OUT;
    repository->status = status_worst(repository->status, STATUS_INVALID);
    repository_note(repository, "cannot create %s: the server answers 409, and %s",
                    subject_of(parcel->address, NULL).text,
                    call_succeeded(call) ? "has it by now with other content"
                                         : "may have given that id to something of another kind");
    return true;
}

static bool judge_refusal(struct delivery *delivery, struct call *call, struct parcel *parcel,
                          struct error *error)
{
    struct repository *repository = delivery->repository;
    const struct address item = parcel->address;
    const bool is_new = parcel->standing == STANDING_ABSENT;
    const bool lacks_repository = is_new && (call->status == HTTP_NOT_FOUND || call_is_unknown(call));

    parcel->standing = STANDING_LEFT_OUT;
    if (lacks_repository && item.kind != KIND_CONCEPT)
        return error_set(error, STATUS_UNUSABLE,
                         "cannot create %s at %s: %s; see that the URL is the base below which %s stands",
                         kinds[item.kind].plural, repository->settings->urls[item.kind],
                         reply_answer(call, &repository->credentials).text, kinds[item.kind].path);
    if (lacks_repository) {
        if (!delivery->takes_no_concepts)
            repository_warn(repository, call, "create", "concept descriptions (see --concept-server)");
        delivery->takes_no_concepts = true;
    } else if (call->status == HTTP_CONFLICT && parcel->round == ROUND_NAMESAKES) {
        repository_warn(repository, call, "give an id that is in use to", subject_of(item, NULL).text);
    } else {
        repository_complain(repository, call, is_new ? "create" : "replace", subject_of(item, NULL).text);
    }
    return true;
}

static bool finish(void *context, struct call *call, struct error *error)
{
    struct delivery *delivery = context;
    struct parcel *parcel = delivery->wave.items[call->index];
    const bool is_new = parcel->standing == STANDING_ABSENT;

    if (call->stage == STAGE_LOOK_AFTER_CONFLICT)
        return judge_conflict(delivery->repository, call, parcel);
    if (is_new && call->status == HTTP_CONFLICT && parcel->round != ROUND_NAMESAKES) {
        call->stage = STAGE_LOOK_AFTER_CONFLICT;
        ask_for_item(delivery->repository, call, parcel->address);
        return true;
    }
    if (!call_succeeded(call))
        return judge_refusal(delivery, call, parcel, error);
    parcel->standing = is_new ? STANDING_CREATED : STANDING_REPLACED;
    parcel->is_in_doubt = !is_new || shows_other_content(delivery->repository, call, parcel);
    return true;
}

bool deliver_cargo(struct repository *repository, struct cargo *cargo, struct error *error)
{
    struct delivery delivery = {.repository = repository, .cargo = cargo};

    for (size_t done = 0; done < cargo->count; done += delivery.wave.count) {
        const struct parcels wave = delivery.wave = cargo_wave(cargo, done);
        const struct batch batch = {kinds[wave.items[0]->address.kind].plural, wave.count, &delivery, start,
                                    finish};

        /* Only now does it show which attachments have outlasted a replacement. */
        if (!http_run(&repository->http, &batch, error) ||
            !survey_enclosures(repository, wave, STANDING_REPLACED, false, error) ||
            !upload_enclosures(repository, wave, error))
            return false;
    }
    return true;
}
