#include "jobs/server/survey.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/content.h"
#include "doc/elements.h"

#include <stdlib.h>

struct survey {
    struct repository *repository;
    struct cargo *cargo;
    bool tells;
    struct enclosure **enclosures;
};

static bool differ(const struct node *one, const struct node *other)
{
    static const struct content_rules rules = {0};

    return content_digest(one, &rules) != content_digest(other, &rules);
}

static bool share_name(const struct node *one, const struct node *other)
{
    return text_equals(node_field_text(one, FIELD_ID_SHORT), node_field_text(other, FIELD_ID_SHORT));
}

/* The first element of ours, or the first member, that the server lacks or has otherwise. */
static const struct node *first_difference(const struct node *ours, const struct node *theirs)
{
    const bool is_list = node_is_a(ours, CLASS_SUBMODEL_ELEMENT_LIST);
    const struct node *twin = element_first(theirs);

    element_foreach (element, ours) {
        if (!is_list && !share_name(element, twin))
            for (twin = element_first(theirs); twin && !share_name(element, twin);)
                twin = element_next(theirs, twin);
        if (!twin)
            return element;
        if (differ(element, twin))
            return first_difference(element, twin);
        twin = element_next(theirs, twin);
    }
    return ours;
}

static bool tell_difference(const struct survey *survey, struct parcel *parcel, const struct node *theirs,
                            const char *start, struct error *error)
{
    struct arena *trees = &survey->repository->trees;
    struct node *ours =
        reply_identifiable(parcel->json, kinds[parcel->address.kind].class, NULL, trees, error);

    if (!ours)
        return false;
    parcel_digest_of(parcel, ours, trees, NULL);

    const char *place = file_place(trees, node_first(first_difference(ours, theirs)));

    repository_note(survey->repository, "%s %s with other content%s%s", start,
                    subject_of(parcel->address, NULL).text, *place ? ", first at " : "",
                    *place ? quote(place).text : "");
    return true;
}

/* NULL after a failure. */
static const struct node *read_theirs(const struct survey *survey, struct call *call, bool *is_same,
                                      struct error *error)
{
    struct parcel *parcel = survey->cargo->parcels[call->index];
    struct repository *repository = survey->repository;
    struct node *theirs = repository_read_item(repository, call, parcel->address, error);

    *is_same = theirs &&
               parcel_digest_of(parcel, theirs, &repository->trees, &survey->cargo->arena) == parcel->digest;
    return theirs;
}

static bool ask_for_parcel(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;

    (void)error;
    ask_for_item(survey->repository, call, survey->cargo->parcels[call->index]->address);
    return true;
}

static bool judge_parcel(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;
    struct parcel *parcel = survey->cargo->parcels[call->index];
    bool is_same = false;

    if (ask_again_plainly(survey->repository, call) || call->status == HTTP_NOT_FOUND ||
        (parcel->address.kind == KIND_CONCEPT && call_is_unknown(call)))
        return true;

    const struct node *theirs = read_theirs(survey, call, &is_same, error);

    parcel->standing = is_same ? STANDING_SAME : STANDING_DIFFERENT;
    return theirs &&
           (is_same || !survey->tells || tell_difference(survey, parcel, theirs, "the server has", error));
}

bool survey_parcels(struct repository *repository, struct cargo *cargo, bool tells, struct error *error)
{
    struct survey survey = {repository, cargo, tells, NULL};

    return http_run(&repository->http,
                    &(struct batch){"compared", cargo->count, &survey, ask_for_parcel, judge_parcel}, error);
}

static void set_different(const struct survey *survey, struct enclosure *enclosure)
{
    enclosure->standing = STANDING_DIFFERENT;
    if (survey->tells)
        repository_note(survey->repository, "the server has %s with other content",
                        subject_of(enclosure->parcel->address, enclosure->place).text);
}

static bool ask_for_enclosure(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;
    struct enclosure *enclosure = survey->enclosures[call->index];
    const struct address item = enclosure->parcel->address;

    (void)error;
    if (!repository_holds(survey->repository, item.kind, enclosure->servers_value))
        set_different(survey, enclosure);
    else
        ask_about_file(survey->repository, call, item, enclosure->place,
                       (struct request){
                           .method = METHOD_GET, .wants_file = true, .reply_limit = enclosure->content.size});
    return true;
}

static bool judge_enclosure(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;
    struct enclosure *enclosure = survey->enclosures[call->index];
    const struct subject subject = subject_of(enclosure->parcel->address, enclosure->place);
    bool is_same = false;

    if (call->status == HTTP_NOT_FOUND || call->status == HTTP_BAD_REQUEST)
        return true;
    if (call_is_unknown(call) && enclosure->parcel->address.kind == KIND_SHELL) {
        enclosure->standing = STANDING_LEFT_OUT;
        repository_warn(survey->repository, call, "send", subject.text);
        return true;
    }
    if (!call_succeeded(call))
        return repository_require_reply(survey->repository, call, error) ||
               repository_blame(survey->repository, error, "get", subject.text);
    if (!call->is_cut && !extents_compare(enclosure->content, extent_of(&call->reply), &is_same, error))
        return false;
    if (is_same)
        enclosure->standing = STANDING_SAME;
    else
        set_different(survey, enclosure);
    return true;
}

bool survey_enclosures(struct repository *repository, struct parcels parcels, enum standing standing,
                       bool tells, struct error *error)
{
    struct survey survey = {.repository = repository, .tells = tells};
    size_t capacity = 0;
    size_t count = 0;

    for (size_t i = 0; i < parcels.count; i++)
        for (struct enclosure *each = parcels.items[i]->enclosures; each; each = each->next)
            if (parcels.items[i]->standing == standing && each->servers_value) {
                survey.enclosures =
                    grow_array(survey.enclosures, &capacity, count + 1, sizeof(struct enclosure *));
                survey.enclosures[count++] = each;
            }

    const bool done = http_run(
        &repository->http,
        &(struct batch){"attachments compared", count, &survey, ask_for_enclosure, judge_enclosure}, error);

    free(survey.enclosures);
    return done;
}

static bool ask_for_result(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;

    return !survey->cargo->parcels[call->index]->is_in_doubt || ask_for_parcel(context, call, error);
}

static void tell_lost_value(struct repository *repository, const struct enclosure *enclosure)
{
    const char *fragment = enclosure->value + strlen(enclosure->name);
    const struct subject subject = subject_of(enclosure->parcel->address, enclosure->place);

    if (!enclosure->servers_value) {
        repository_note(repository, "the server has taken %s, but shows no value for it", subject.text);
        repository->status = status_worst(repository->status, STATUS_INVALID);
    } else if (!text_ends_with(enclosure->servers_value, fragment)) {
        repository_note(repository, "warning: the value of %s has lost its %s", subject.text,
                        quote(fragment).text);
    }
}

static bool judge_result(void *context, struct call *call, struct error *error)
{
    const struct survey *survey = context;
    struct repository *repository = survey->repository;
    struct parcel *parcel = survey->cargo->parcels[call->index];
    bool is_same = false;

    if (ask_again_plainly(repository, call))
        return true;
    if (!call_succeeded(call)) {
        repository_complain(repository, call, "read back", subject_of(parcel->address, NULL).text);
        return true;
    }

    const struct node *theirs = read_theirs(survey, call, &is_same, error);

    if (!theirs)
        return false;
    for (const struct enclosure *each = parcel->enclosures; each; each = each->next)
        if (each->standing == STANDING_CREATED || each->standing == STANDING_REPLACED)
            tell_lost_value(repository, each);
    if (!is_same)
        repository->status = status_worst(repository->status, STATUS_INVALID);
    return is_same || tell_difference(survey, parcel, theirs, "the server has kept", error);
}

bool survey_results(struct repository *repository, struct cargo *cargo, struct error *error)
{
    struct survey survey = {.repository = repository, .cargo = cargo};

    return http_run(&repository->http,
                    &(struct batch){"read back", cargo->count, &survey, ask_for_result, judge_result}, error);
}
