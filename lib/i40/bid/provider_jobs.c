#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/bid/provider_parts.h"

#include <stdlib.h>

enum { DEFAULT_JOB_LIMIT_MS = 60 * 60 * 1000 };

/* After a restart without --state, one conversation may have had two proposals. We know nothing of the
   first, and above all not that its job was never started. */
static bool answers_another_proposal(const struct conversation *conversation, const struct frame *frame)
{
    return frame->in_reply_to && text_starts_with(frame->in_reply_to, "proposal_") &&
           !text_equals(frame->in_reply_to, conversation->proposal_id);
}

/* Only the party that got a proposal finds it. Otherwise the answer is an error. */
static struct conversation *find_proposal(struct provider *provider, const struct frame *frame)
{
    struct conversation *conversation =
        ledger_find(&provider->ledger, frame->sender.id, frame->conversation_id);
    struct objection objection;

    if (!conversation || answers_another_proposal(conversation, frame)) {
        object_to(&objection, MISFIT_CONVERSATION, "no such proposal to its sender is known");
        machine_object(&provider->machine, frame, &objection);
    } else if (!conversation->proposal_id) {
        machine_object_to_type(&provider->machine, frame, "no proposal has been made");
    } else {
        return conversation;
    }
    return NULL;
}

/* An acceptance may also name the delivery time of the call, which is never the earlier one. */
static bool keeps_commercial_term(const struct terms *proposed, const struct terms *accepted,
                                  enum commercial_term which, const char *requested,
                                  struct objection *objection)
{
    const struct term *ours = terms_commercial(proposed, which);
    const struct term *theirs = terms_commercial(accepted, which);
    json_t *alternative = requested ? json_string(requested) : NULL;
    const bool kept = values_match(term_value(ours), term_value(theirs)) ||
                      (alternative && values_match(alternative, term_value(theirs))) ||
                      (which == TERM_DELIVERY_TIME && !theirs && !requested);

    json_decref(alternative);
    if (kept)
        return true;
    if (!ours || !theirs)
        return object_to(objection, MISFIT_ELEMENT_COUNT, "%.200s is %s", (ours ? ours : theirs)->path,
                         ours ? "missing" : "not in the proposal");
    return object_to_element(objection, theirs->path, "the proposal", "its value differs");
}

/* An acceptance without elements takes the proposal as it is. */
static bool is_on_our_terms(const struct conversation *conversation, const struct terms *proposed,
                            const struct terms *accepted, struct objection *objection)
{
    return !accepted->submodel_count ||
           (terms_repeat(proposed, accepted, "the proposal", objection) &&
            keeps_commercial_term(proposed, accepted, TERM_PRICE, NULL, objection) &&
            keeps_commercial_term(proposed, accepted, TERM_DELIVERY_TIME, conversation->requested,
                                  objection));
}

/* The job works from the elements that were checked and priced, whatever the acceptance left out or added. */
static char *write_order(const struct conversation *conversation, const struct message *acceptance,
                         const struct message *proposal)
{
    const char *price = json_string_value(term_value(terms_commercial(&proposal->terms, TERM_PRICE)));
    struct message call = {0};

    if (conversation->call && price) {
        message_recall(conversation->call, &call);
        terms_set_price(&call.terms, price);
    }

    char *text = compose_message(acceptance->frame.dialect, acceptance->frame.source,
                                 call.json ? call.frame.elements : proposal->frame.elements);

    message_free(&call);
    return text;
}

static void queue_job(struct provider *provider, struct conversation *conversation, char *order)
{
    const size_t growth =
        strlen(order) - (size_t)earlier((int64_t)strlen(order), (int64_t)strlen(conversation->answer));

    if (!provider_can_commit(provider)) {
        provider_withdraw(provider, conversation, "was withdrawn, as this provider is shutting down");
    } else if (!provider_make_room(provider, growth, conversation)) {
        provider_withdraw(provider, conversation, "was withdrawn, as this provider has too many open");
    } else if (!schedule_accept(schedule_of(provider, conversation), &conversation->booking,
                                provider->machine.now)) {
        provider_withdraw(provider, conversation, "was accepted too late for its deadline");
    } else {
        free(conversation->call);
        conversation->call = NULL;
        conversation->order = order;
        provider_move(provider, conversation, STAGE_QUEUED, NEVER);
        machine_log(&provider->machine, conversation->id, "acceptProposal from %.200s: the job is queued",
                    conversation->requester);
        return;
    }
    free(order);
}

static void answer_acceptance(struct provider *provider, struct conversation *conversation,
                              const struct frame *acceptance)
{
    struct machine *machine = &provider->machine;

    if (conversation->outcome) {
        machine_log(machine, conversation->id, "repeated the answer to a repeated acceptance");
    } else {
        conversation->outcome =
            machine_explain(machine, acceptance, MESSAGE_FAILURE, CODE_NOT_STARTED, conversation->closure);
        provider_conclude(provider, conversation, STAGE_CLOSED);
    }
    machine_send(machine, conversation->outcome);
}

void provider_take_acceptance(struct provider *provider, const struct message *acceptance)
{
    struct conversation *conversation = find_proposal(provider, &acceptance->frame);
    struct objection objection;
    struct message proposal;

    if (!conversation)
        return;
    message_recall(conversation->answer, &proposal);
    if (!is_on_our_terms(conversation, &proposal.terms, &acceptance->terms, &objection)) {
        machine_object(&provider->machine, &acceptance->frame, &objection);
    } else {
        if (conversation->stage == STAGE_PROPOSED)
            queue_job(provider, conversation, write_order(conversation, acceptance, &proposal));
        if (conversation->stage >= STAGE_CLOSED)
            answer_acceptance(provider, conversation, &acceptance->frame);
    }
    message_free(&proposal);
}

void provider_take_rejection(struct provider *provider, const struct message *rejection)
{
    struct conversation *conversation = find_proposal(provider, &rejection->frame);

    if (conversation && conversation->stage == STAGE_PROPOSED)
        provider_withdraw(provider, conversation, "was rejected");
    else if (conversation && conversation->stage != STAGE_CLOSED)
        machine_object_to_type(&provider->machine, &rejection->frame, "the proposal has been accepted");
}

static void start_job(struct provider *provider, struct conversation *conversation)
{
    const struct provider_settings *settings = &provider->settings;
    const int64_t duration = conversation->booking.duration;

    provider_move(provider, conversation, STAGE_RUNNING,
                  settings->job_command ? NEVER : conversation->booking.end);
    if (!settings->job_command) {
        machine_log(&provider->machine, conversation->id,
                    "the job is only simulated, for %g s: there is no --exec", (double)duration / 1000);
        return;
    }

    struct task task = provider_task(provider, conversation, conversation->order);

    task.command = settings->job_command;
    task.time_limit =
        settings->job_time_limit ? settings->job_time_limit : later(DEFAULT_JOB_LIMIT_MS, 2 * duration);
    machine_start_task(&provider->machine, &task);
    machine_log(&provider->machine, conversation->id, "the job starts");
}

bool provider_start_jobs(struct provider *provider)
{
    bool holding_back = false;

    for (size_t i = 0; i < provider->settings.offer->service_count; i++) {
        struct schedule *schedule = &provider->schedules[i];
        const struct booking *booking;

        /* Once the input has ended, no proposal can be accepted any more. */
        while ((booking = schedule_start_next(schedule, provider->machine.now, !provider->input_ended)))
            start_job(provider, booking->owner);
        holding_back |= schedule_is_holding_back(schedule);
    }
    return holding_back;
}

void provider_finish_job(struct provider *provider, struct conversation *conversation, const char *code,
                         const char *reason)
{
    struct machine *machine = &provider->machine;
    struct message order;

    message_recall(conversation->order, &order);
    if (code) {
        conversation->outcome = machine_explain(machine, &order.frame, MESSAGE_FAILURE, code, reason);
    } else {
        const struct draft confirmation = {.type = MESSAGE_CONFIRM, .elements = order.frame.elements};

        conversation->outcome = compose_answer(&machine->author, &order.frame, &confirmation).text;
        machine_log(machine, conversation->id, "informConfirm to %.200s: the job is done",
                    conversation->requester);
    }
    message_free(&order);
    machine_send(machine, conversation->outcome);
    provider_conclude(provider, conversation, STAGE_FINISHED);
}
