#include "jobs/server/upload.h"

enum stage {
    STAGE_PUT,
    STAGE_SAVE, /* the server answers 409 while the File has a value */
    /* DELETE is the last resort: a server may keep one file for all Files with the same name and content. */
    STAGE_BLANK,
    STAGE_PUT_AFTER_BLANK,
    STAGE_DELETE,
    STAGE_PUT_AFTER_DELETE,
};

struct upload {
    struct repository *repository;
    struct parcels parcels;
};

static void ask_to_put(struct repository *repository, struct call *call, const struct enclosure *enclosure,
                       struct extent content, const char *name)
{
    ask_about_file(
        repository, call, enclosure->parcel->address, enclosure->place,
        (struct request){
            .method = METHOD_PUT, .body = content, .body_type = enclosure->type, .file_name = name});
}

static void enter(struct repository *repository, struct call *call, struct enclosure *enclosure,
                  enum stage stage)
{
    const struct address item = enclosure->parcel->address;
    const struct request save = {
        .method = METHOD_GET, .wants_file = true, .reply_limit = DEFAULT_ATTACHMENT_LIMIT};

    call->stage = (int)stage;
    if (stage == STAGE_SAVE)
        ask_about_file(repository, call, item, enclosure->place, save);
    else if (stage == STAGE_BLANK)
        ask_to_replace_element(repository, call, item, enclosure->place, enclosure->element);
    else if (stage == STAGE_DELETE)
        ask_about_file(repository, call, item, enclosure->place, (struct request){.method = METHOD_DELETE});
    else
        ask_to_put(repository, call, enclosure, enclosure->content, enclosure->name);
}

/* Those of one parcel go one after the other, since a server may rewrite the whole submodel for each. */
static void go_to(struct repository *repository, struct call *call, struct parcel *parcel,
                  struct enclosure *next)
{
    while (next && next->standing != STANDING_ABSENT && next->standing != STANDING_DIFFERENT)
        next = next->next;
    parcel->at_hand = next;
    if (next)
        enter(repository, call, next, STAGE_PUT);
}

static bool start(void *context, struct call *call, struct error *error)
{
    const struct upload *upload = context;
    struct parcel *parcel = upload->parcels.items[call->index];

    (void)error;
    if (parcel->standing != STANDING_LEFT_OUT)
        go_to(upload->repository, call, parcel, parcel->enclosures);
    return true;
}

static void settle(struct repository *repository, struct call *call, struct enclosure *enclosure)
{
    struct parcel *parcel = enclosure->parcel;

    if (call_succeeded(call)) {
        enclosure->standing = enclosure->standing == STANDING_ABSENT ? STANDING_CREATED : STANDING_REPLACED;
        enclosure->has_made_way = false;
        parcel->is_in_doubt = true;
    } else {
        const bool has_no_thumbnails =
            parcel->address.kind == KIND_SHELL && (call_is_unknown(call) || call->status == HTTP_NOT_FOUND);

        enclosure->standing = STANDING_LEFT_OUT;
        (has_no_thumbnails ? repository_warn : repository_complain)(
            repository, call, "send", subject_of(parcel->address, enclosure->place).text);
    }
    go_to(repository, call, parcel, enclosure->next);
}

static bool save_former(struct repository *repository, struct call *call, struct enclosure *enclosure,
                        struct error *error)
{
    const bool has_former = call->status != HTTP_NOT_FOUND && call->status != HTTP_BAD_REQUEST;
    bool has_arrived = false; /* with a PUT whose reply was lost */

    if (has_former && !repository_require_reply(repository, call, error))
        return repository_blame(repository, error, "save, before it is replaced,",
                                subject_of(enclosure->parcel->address, enclosure->place).text);
    if (has_former && !extents_compare(enclosure->content, extent_of(&call->reply), &has_arrived, error))
        return false;
    if (has_arrived) {
        settle(repository, call, enclosure);
        return true;
    }
    if (has_former &&
        !stash_input(&repository->stash, spool_input(&call->reply, "the reply"), &enclosure->former, error))
        return false;
    enclosure->has_made_way = has_former;
    enter(repository, call, enclosure, enclosure->element.spool ? STAGE_BLANK : STAGE_DELETE);
    return true;
}

static bool finish(void *context, struct call *call, struct error *error)
{
    const struct upload *upload = context;
    struct repository *repository = upload->repository;
    struct enclosure *enclosure = upload->parcels.items[call->index]->at_hand;
    const bool is_in_the_way = call->status == HTTP_CONFLICT;

    if (call->stage == STAGE_SAVE)
        return save_former(repository, call, enclosure, error);
    if (call->stage == STAGE_PUT && is_in_the_way)
        enter(repository, call, enclosure, STAGE_SAVE);
    else if (call->stage == STAGE_BLANK)
        enter(repository, call, enclosure, call_succeeded(call) ? STAGE_PUT_AFTER_BLANK : STAGE_DELETE);
    else if (call->stage == STAGE_PUT_AFTER_BLANK && is_in_the_way)
        enter(repository, call, enclosure, STAGE_DELETE);
    else if (call->stage == STAGE_DELETE && (call_succeeded(call) || call->status == HTTP_NOT_FOUND))
        enter(repository, call, enclosure, STAGE_PUT_AFTER_DELETE);
    else
        settle(repository, call, enclosure);
    return true;
}

struct restoration {
    struct repository *repository;
    struct enclosure *enclosure;
};

static bool ask_to_restore(void *context, struct call *call, struct error *error)
{
    const struct restoration *restoration = context;
    const struct enclosure *enclosure = restoration->enclosure;
    const char *name = enclosure->servers_value;

    (void)error;
    ask_to_put(restoration->repository, call, enclosure, enclosure->former,
               name && *name == '/' ? name : enclosure->name);
    return true;
}

static bool judge_restoration(void *context, struct call *call, struct error *error)
{
    const struct restoration *restoration = context;

    return call_succeeded(call) || call->status == HTTP_CONFLICT ||
           repository_require_reply(restoration->repository, call, error);
}

static void restore(struct repository *repository, struct enclosure *enclosure)
{
    const struct batch batch = {NULL, 1, &(struct restoration){repository, enclosure}, ask_to_restore,
                                judge_restoration};
    const struct subject subject = subject_of(enclosure->parcel->address, enclosure->place);
    struct error error;

    if (http_run(&repository->http, &batch, &error))
        repository_note(repository, "%s is as it was before", subject.text);
    else
        repository_note(repository,
                        "%s is now missing, until this push is run again; the old one could not be "
                        "put back: %s",
                        subject.text, error.message);
}

bool upload_enclosures(struct repository *repository, struct parcels parcels, struct error *error)
{
    struct upload upload = {repository, parcels};
    const bool done = http_run(
        &repository->http, &(struct batch){"with attachments", parcels.count, &upload, start, finish}, error);

    for (size_t i = 0; i < parcels.count; i++)
        for (struct enclosure *each = parcels.items[i]->enclosures; each; each = each->next)
            if (each->has_made_way)
                restore(repository, each);
    return done;
}
