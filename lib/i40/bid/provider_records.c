#include "base/clock.h"
#include "i40/bid/provider_parts.h"
#include "i40/bid/record.h"

#include <stdlib.h>

/* These words are in users' journals. A conversation is recorded from its proposal on. */
static const char *const stage_names[] = {[STAGE_PROPOSED] = "proposed",
                                          [STAGE_QUEUED] = "queued",
                                          [STAGE_RUNNING] = "running",
                                          [STAGE_CLOSED] = "closed",
                                          [STAGE_FINISHED] = "finished"};

/* A record is the whole conversation, and replaces any earlier one. */
static void write_record(const struct conversation *conversation, struct buffer *out)
{
    if (!conversation->proposal_id)
        return;
    buffer_printf(out, "{\"stage\":\"%s\"", stage_names[conversation->stage]);
    write_text_member(out, "requester", conversation->requester);
    write_text_member(out, "conversation", conversation->id);
    write_text_member(out, "service", conversation->service ? conversation->service->semantic_id : NULL);
    write_time_member(out, "due", conversation->due);
    write_time_member(out, "duration", conversation->booking.duration);
    write_time_member(out, "deadline", conversation->booking.deadline);
    write_text_member(out, "requested", conversation->requested);
    write_text_member(out, "closure", conversation->closure);
    write_text_member(out, "callId", conversation->call_id);
    write_text_member(out, "proposalId", conversation->proposal_id);
    write_text_member(out, "call", conversation->call);
    write_text_member(out, "proposal", conversation->answer);
    write_text_member(out, "order", conversation->order);
    write_text_member(out, "outcome", conversation->outcome);
    buffer_add_text(out, "}\n");
}

void provider_move(struct provider *provider, struct conversation *conversation, enum stage stage,
                   int64_t due)
{
    ledger_move(&provider->ledger, conversation, stage, due);
    if (provider->machine.durable)
        write_record(conversation, &provider->machine.effects.records);
}

/* Those that stand in a line come last and in its order, which the restoring keeps. */
void provider_save(const struct machine *machine, struct buffer *records)
{
    const struct provider *provider = (const struct provider *)machine;

    for (const struct link *link = provider->ledger.all.first; link; link = link->next) {
        const struct conversation *conversation = link->member;

        if (!conversation->service ||
            conversation->booking.link.chain != &schedule_of(provider, conversation)->line)
            write_record(conversation, records);
    }
    for (size_t i = 0; i < provider->settings.offer->service_count; i++)
        for (const struct link *link = provider->schedules[i].line.first; link; link = link->next)
            write_record(((const struct booking *)link->member)->owner, records);
}

static bool has_text(const json_t *record, const char *name)
{
    return json_is_string(json_object_get(record, name));
}

/* It has what its stage needs, and nothing that only a later step sets. */
static bool fits_stage(const json_t *record, enum stage stage)
{
    const bool has_job = stage == STAGE_QUEUED || stage == STAGE_RUNNING;

    return has_text(record, "requester") && has_text(record, "conversation") && has_text(record, "callId") &&
           has_text(record, "proposalId") && read_time_member(record, "duration") <= LONGEST_JOB_MS &&
           has_message_member(record, "proposal") &&
           (!has_text(record, "call") || has_message_member(record, "call")) &&
           (!has_text(record, "outcome") || has_message_member(record, "outcome")) &&
           (has_job ? has_message_member(record, "order") : !has_text(record, "order")) &&
           has_text(record, "closure") == (stage == STAGE_CLOSED) &&
           (stage == STAGE_CLOSED || has_text(record, "outcome") == (stage == STAGE_FINISHED));
}

static void fill(struct conversation *conversation, const json_t *record, const struct offer *offer)
{
    conversation->service = offer_service(offer, json_string_value(json_object_get(record, "service")));
    conversation->booking.duration = read_time_member(record, "duration");
    conversation->booking.deadline = read_time_member(record, "deadline");
    conversation->requested = read_text_member(record, "requested");
    conversation->closure = read_text_member(record, "closure");
    conversation->call_id = read_text_member(record, "callId");
    conversation->proposal_id = read_text_member(record, "proposalId");
    conversation->call = read_text_member(record, "call");
    conversation->answer = read_text_member(record, "proposal");
    conversation->order = read_text_member(record, "order");
    conversation->outcome = read_text_member(record, "outcome");
}

bool provider_restore(struct machine *machine, json_t *record, struct error *error)
{
    struct provider *provider = (struct provider *)machine;
    const int stage = read_word_member(record, "stage", stage_names, COUNT_OF(stage_names));

    if (stage < 0 || !fits_stage(record, (enum stage)stage))
        return error_set(error, STATUS_UNUSABLE, "the record is damaged");

    const char *requester = json_string_value(json_object_get(record, "requester"));
    const char *id = json_string_value(json_object_get(record, "conversation"));
    struct conversation *conversation = ledger_find(&provider->ledger, requester, id);

    /* An accepted proposal keeps its place in the line. */
    if (conversation && conversation->service && conversation->stage == STAGE_PROPOSED &&
        stage == STAGE_QUEUED) {
        schedule_commit(schedule_of(provider, conversation), &conversation->booking);
        free(conversation->order);
        conversation->order = read_text_member(record, "order");
    } else {
        if (conversation && conversation->service)
            schedule_remove(schedule_of(provider, conversation), &conversation->booking);
        if (conversation)
            ledger_forget(&provider->ledger, conversation);
        conversation = ledger_add(&provider->ledger, requester, id);
        fill(conversation, record, provider->settings.offer);
        conversation->booking.accepted = stage == STAGE_QUEUED;
        if (conversation->service && (stage == STAGE_PROPOSED || stage == STAGE_QUEUED))
            schedule_add(schedule_of(provider, conversation), &conversation->booking);
    }
    ledger_move(&provider->ledger, conversation, (enum stage)stage,
                stage == STAGE_QUEUED ? NEVER : read_time_member(record, "due"));
    return true;
}
