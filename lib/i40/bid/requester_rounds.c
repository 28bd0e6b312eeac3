#include "base/clock.h"
#include "base/memory.h"
#include "i40/bid/requester_parts.h"
#include "i40/moment.h"

#include <inttypes.h>
#include <stdlib.h>

/* A short round has room for three repetitions, unless they would follow closer than this. */
enum { PAUSES_IN_ROUND = 4, SHORTEST_PAUSE_MS = 250 };

void requester_end(struct requester *requester, enum order_status status, const char *format, ...)
{
    struct buffer reason = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&reason, format, arguments);
    va_end(arguments);
    free(requester->reason);
    requester->reason = buffer_release(&reason);
    requester->status = status;
    requester->phase = PHASE_OVER;
    requester_record(requester);
    machine_log(&requester->machine, requester->conversation_id, "%s: %s", order_status_name(status),
                requester->reason);
}

/* The service as it is called for. Its own delivery time is the deadline, unless we have one. */
void requester_prepare_call(struct requester *requester)
{
    enum moment_style style;

    requester->call_elements = json_pack("[o]", json_deep_copy(requester->settings.service));
    terms_read(requester->call_elements, &requester->call);
    if (requester->deadline != NEVER) {
        terms_set_delivery_time(&requester->call, requester->deadline);
        terms_free(&requester->call);
        terms_read(requester->call_elements, &requester->call);
    }
    if (!moment_from_json(term_value(terms_commercial(&requester->call, TERM_DELIVERY_TIME)),
                          &requester->deadline, &style))
        requester->deadline = NEVER;
}

static void send_call(struct requester *requester, const char *receiver)
{
    struct machine *machine = &requester->machine;
    const struct draft draft = {MESSAGE_CALL, requester->call_elements, requester->due};
    char *text = compose_opening(&machine->author, requester->settings.dialect, requester->conversation_id,
                                 receiver, &draft)
                     .text;

    buffer_printf(&requester->calls, "%s\n", text);
    machine_send(machine, text);
    free(text);
}

static void plan_repeated_call(struct requester *requester, int64_t delay)
{
    const struct requester_settings *settings = &requester->settings;

    requester->repeat_delay = earlier(delay, later(settings->wait / PAUSES_IN_ROUND, SHORTEST_PAUSE_MS));
    requester->next_repeat = settings->expected ? requester->machine.now + requester->repeat_delay : NEVER;
}

/* Byte for byte, so that a provider which has had the call knows it again. Returns how many went out. */
static size_t repeat_unanswered_calls(struct requester *requester)
{
    char *calls = xstrdup(buffer_text(&requester->calls));
    size_t count = 0;

    for (char *rest = calls; rest && *rest;) {
        struct message call;

        message_recall(strsep(&rest, "\n"), &call);
        if (!call.frame.receiver.id || !bids_find(&requester->bids, call.frame.receiver.id)) {
            machine_send(&requester->machine, call.text);
            count++;
        }
        message_free(&call);
    }
    free(calls);
    return count;
}

static void start_round(struct requester *requester)
{
    const struct requester_settings *settings = &requester->settings;

    requester_forget_round(requester);
    requester->conversation_id = xasprintf("%s-%" PRIu64, requester->order_id, ++requester->round);
    requester->phase = PHASE_COLLECTING;
    requester->due = requester->machine.now + settings->wait;
    for (size_t i = 0; i < settings->providers->count; i++)
        send_call(requester, settings->providers->items[i]);
    if (!settings->providers->count)
        send_call(requester, NULL);
    plan_repeated_call(requester, FIRST_REPEAT_MS);
    requester_record(requester);
    machine_log(&requester->machine, requester->conversation_id,
                "callForProposal, round %" PRIu64 " of %" PRIu64 ": waiting %s%g s", requester->round,
                settings->rounds, settings->expected ? "up to " : "", (double)settings->wait / 1000);
}

void requester_next_round(struct requester *requester, const char *why)
{
    if (requester->round >= requester->settings.rounds || requester->stopped) {
        requester->winner = NULL;
        requester_end(requester, ORDER_FAILED, "%s", why);
        return;
    }
    machine_log(&requester->machine, requester->conversation_id, "%s", why);
    start_round(requester);
}

void requester_open_order(struct requester *requester)
{
    const int64_t within = requester->settings.deliver_within;

    free(requester->order_id);
    string_list_free(&requester->backed_out);
    requester->order_id = xasprintf("%016" PRIx64, requester->machine.author.seed);
    requester->round = 0;
    requester->deadline = within == NEVER ? NEVER : requester->machine.now + within;
    requester_prepare_call(requester);
    start_round(requester);
}

/* The same call gets the same answers again, and books no capacity a second time. */
void requester_resume_round(struct requester *requester)
{
    struct machine *machine = &requester->machine;

    requester_prepare_call(requester);
    if (machine->now >= requester->due) {
        start_round(requester);
        return;
    }
    requester->due = machine->now + requester->settings.wait;
    repeat_unanswered_calls(requester);
    plan_repeated_call(requester, FIRST_REPEAT_MS);
    machine_log(machine, requester->conversation_id, "repeated the call after a restart");
}

/* A provider with our own id counts only where --to names it: --expect may mean the others. */
uint64_t requester_missing_answers(const struct requester *requester)
{
    const struct requester_settings *settings = &requester->settings;
    const bool uncounted =
        !settings->providers->count && bids_find(&requester->bids, requester->machine.author.id);
    const uint64_t answers = requester->bids.count - uncounted;

    return settings->expected > answers ? settings->expected - answers : 0;
}

void requester_call_again(struct requester *requester)
{
    const uint64_t missing = requester_missing_answers(requester);

    if (repeat_unanswered_calls(requester))
        machine_log(&requester->machine, requester->conversation_id,
                    "repeated the call: %" PRIu64 " of %" PRIu64 " answers %s missing", missing,
                    requester->settings.expected, missing == 1 ? "is" : "are");
    plan_repeated_call(requester, earlier(requester->repeat_delay * 2, LAST_REPEAT_MS));
}
