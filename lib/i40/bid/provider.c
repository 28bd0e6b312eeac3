#include "base/clock.h"
#include "base/memory.h"
#include "i40/bid/provider_parts.h"

#include <stdlib.h>

static struct provider *as_provider(struct machine *machine)
{
    return (struct provider *)machine;
}

/* Settles what the last run left and this one cannot go on with. */
static void begin(struct machine *machine)
{
    struct provider *provider = as_provider(machine);
    const size_t services = provider->settings.offer->service_count;

    machine_log(machine, NULL, "offering %zu service%s as %.200s", services, services == 1 ? "" : "s",
                machine->author.id);
    for (struct conversation *conversation = ledger_next_open(&provider->ledger, NULL), *next; conversation;
         conversation = next) {
        next = ledger_next_open(&provider->ledger, conversation);
        if (conversation->stage == STAGE_RUNNING)
            provider_finish_job(provider, conversation, "jobFailed",
                                "the job was cut off by a restart, and may be partly done");
        else if (conversation->stage == STAGE_QUEUED && !conversation->service)
            provider_finish_job(provider, conversation, CODE_NOT_STARTED, "the service is no longer offered");
        else if (!conversation->service)
            provider_withdraw(provider, conversation, "is for a service that is no longer offered");
        else
            machine_log(machine, conversation->id, "the %s goes on after a restart",
                        conversation->stage == STAGE_QUEUED ? "queued job" : "open proposal");
    }
}

static int64_t advance(struct machine *machine);

static void receive(struct machine *machine, struct message *message)
{
    struct provider *provider = as_provider(machine);
    const enum message_type type = message->frame.type;

    /* Only a call may be for everybody: an acceptance without a receiver would start every provider. */
    if (!message->frame.receiver.id && type != MESSAGE_CALL)
        return;
    advance(machine);
    if (type == MESSAGE_CALL)
        provider_take_call(provider, message);
    else if (type == MESSAGE_ACCEPT)
        provider_take_acceptance(provider, message);
    else if (type == MESSAGE_REJECT)
        provider_take_rejection(provider, message);
    else if (type == MESSAGE_ERROR || type == MESSAGE_NOT_UNDERSTOOD)
        machine_take_note(machine, message);
    else
        machine_object_to_type(machine, &message->frame, "this party is a provider");
}

/* A provider makes no calls, so this one is no echo. Our own requester is told, and puts that into its table.
   Other software may mean to play both roles under one id, and expects no answer from itself. */
static void receive_from_own_id(struct machine *machine, const struct message *message)
{
    static const char advice[] = "requester and provider have the same id; give each its own";
    const struct frame *frame = &message->frame;

    if (frame->type != MESSAGE_CALL)
        return;
    if (is_composed_here(frame) && machine_allows(machine, frame->sender.id))
        machine_explain_and_send(machine, frame, MESSAGE_REFUSE, "sameId", advice);
    else
        machine_log(machine, frame->conversation_id, "ignored callForProposal from %.200s: %s",
                    frame->sender.id, advice);
}

static void finish_task(struct machine *machine, void *subject, const struct task_result *result)
{
    struct conversation *conversation = subject;

    if (conversation->stage == STAGE_QUOTING) {
        provider_finish_quote(as_provider(machine), conversation, result);
        return;
    }

    char *reason = xasprintf("the job's command %s", result->ending);

    provider_finish_job(as_provider(machine), conversation,
                        result->succeeded ? NULL
                        : result->started ? "jobFailed"
                                          : CODE_NOT_STARTED,
                        reason);
    free(reason);
}

static void end_timer(struct provider *provider, struct conversation *conversation)
{
    if (conversation->stage == STAGE_AWAITING_QUOTE)
        provider_refuse_as_busy(provider, conversation);
    else if (conversation->stage == STAGE_PROPOSED)
        provider_withdraw(provider, conversation, "has expired");
    else if (conversation->stage == STAGE_RUNNING)
        provider_finish_job(provider, conversation,
                            conversation->due < conversation->booking.end ? "jobFailed" : NULL,
                            "the simulated job was stopped");
    else
        ledger_forget(&provider->ledger, conversation);
}

static int64_t advance(struct machine *machine)
{
    struct provider *provider = as_provider(machine);
    struct conversation *first;
    bool holding_back = false;

    do {
        while ((first = ledger_first_due(&provider->ledger)) && first->due <= machine->now)
            end_timer(provider, first);
        if (!provider->stopping) {
            provider_start_quotes(provider);
            holding_back = provider_start_jobs(provider);
        }
        first = ledger_first_due(&provider->ledger);
    } while (first && first->due <= machine->now);
    return earlier(first ? first->due : NEVER, holding_back ? machine->now + SCHEDULE_RECHECK_MS : NEVER);
}

static void end_input(struct machine *machine)
{
    as_provider(machine)->input_ended = true;
}

static void stop(struct machine *machine, int64_t deadline)
{
    struct provider *provider = as_provider(machine);

    if (!provider->stopping)
        machine_log(machine, NULL, "stopping: no further job is started");
    provider->stopping = true;
    for (struct conversation *conversation = ledger_next_open(&provider->ledger, NULL), *next; conversation;
         conversation = next) {
        next = ledger_next_open(&provider->ledger, conversation);
        if (conversation->stage == STAGE_AWAITING_QUOTE)
            provider_refuse_as_busy(provider, conversation);
        else if (conversation->stage == STAGE_QUEUED && !machine->durable)
            provider_finish_job(provider, conversation, CODE_NOT_STARTED, "the provider is shutting down");
        else if (conversation->stage == STAGE_RUNNING && !provider->settings.job_command)
            provider_move(provider, conversation, STAGE_RUNNING, earlier(conversation->due, deadline));
    }
}

static bool is_done(const struct machine *machine)
{
    const struct provider *provider = (const struct provider *)machine;

    for (size_t i = 0; i < provider->settings.offer->service_count; i++)
        if (provider->schedules[i].running.count ||
            (provider->schedules[i].accepted_count && !provider->stopping))
            return false;
    return !provider->quotes_running && (provider->stopping || provider->input_ended);
}

static void free_provider(struct machine *machine)
{
    struct provider *provider = as_provider(machine);

    ledger_free(&provider->ledger);
    free(provider->schedules);
    free(provider);
}

struct machine *provider_new(const struct author *author, const struct provider_settings *settings)
{
    static const struct machine_operations operations = {.role = "provider",
                                                         .restore = provider_restore,
                                                         .save = provider_save,
                                                         .begin = begin,
                                                         .receive = receive,
                                                         .receive_from_own_id = receive_from_own_id,
                                                         .finish_task = finish_task,
                                                         .advance = advance,
                                                         .end_input = end_input,
                                                         .stop = stop,
                                                         .is_done = is_done,
                                                         .free = free_provider};
    struct provider *provider = xmalloc(sizeof *provider);

    *provider = (struct provider){
        .machine = {.operations = &operations, .author = *author, .allowed = settings->allowed},
        .settings = *settings,
        .ledger = {.open_limit = (size_t)settings->open_limit},
        .schedules = xcalloc(settings->offer->service_count, sizeof *provider->schedules)};
    for (size_t i = 0; i < settings->offer->service_count; i++)
        provider->schedules[i].capacity = settings->offer->services[i].capacity;
    return &provider->machine;
}
