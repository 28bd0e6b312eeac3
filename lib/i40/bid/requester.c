#include "base/clock.h"
#include "base/memory.h"
#include "i40/bid/requester_parts.h"
#include "i40/moment.h"

#include <inttypes.h>
#include <stdlib.h>

/* A short round has room for three repetitions, unless they would follow closer than this. */
enum { PAUSES_IN_ROUND = 4, SHORTEST_PAUSE_MS = 250 };

static struct requester *as_requester(struct machine *machine)
{
    return (struct requester *)machine;
}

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
static void prepare_call(struct requester *requester)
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

void requester_forget_round(struct requester *requester)
{
    bids_free(&requester->bids);
    buffer_free(&requester->calls);
    free(requester->conversation_id);
    free(requester->acceptance);
    free(requester->acceptance_id);
    requester->conversation_id = requester->acceptance = requester->acceptance_id = NULL;
    requester->winner = NULL;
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

static void open_order(struct requester *requester)
{
    const int64_t within = requester->settings.deliver_within;

    free(requester->order_id);
    string_list_free(&requester->backed_out);
    requester->order_id = xasprintf("%016" PRIx64, requester->machine.author.seed);
    requester->round = 0;
    requester->deadline = within == NEVER ? NEVER : requester->machine.now + within;
    prepare_call(requester);
    start_round(requester);
}

/* The same call gets the same answers again, and books no capacity a second time. */
static void resume_round(struct requester *requester)
{
    struct machine *machine = &requester->machine;

    prepare_call(requester);
    if (machine->now >= requester->due) {
        start_round(requester);
        return;
    }
    requester->due = machine->now + requester->settings.wait;
    repeat_unanswered_calls(requester);
    plan_repeated_call(requester, FIRST_REPEAT_MS);
    machine_log(machine, requester->conversation_id, "repeated the call after a restart");
}

static void resume_award(struct requester *requester)
{
    struct machine *machine = &requester->machine;

    prepare_call(requester);
    requester->phase = PHASE_AWARDED;
    requester->due = later(requester->due, machine->now + requester->settings.confirm_within);
    requester->next_repeat = machine->now;
    requester->repeat_delay = FIRST_REPEAT_MS / 2;
    machine_log(machine, requester->conversation_id, "asking %.200s again after a restart",
                requester->winner->provider);
}

static void begin(struct machine *machine)
{
    struct requester *requester = as_requester(machine);

    requester->begun = true;
    if (requester->phase == PHASE_COLLECTING)
        resume_round(requester);
    else if (!requester->winner)
        open_order(requester);
    else if (requester->phase == PHASE_AWARDED || requester->status == ORDER_UNCONFIRMED)
        resume_award(requester);
    else
        machine_log(machine, requester->conversation_id, "%s in an earlier run: %s",
                    order_status_name(requester->status), requester->reason);
}

static void finish_task(struct machine *machine, void *subject, const struct task_result *result)
{
    struct requester *requester = as_requester(machine);

    (void)subject;
    if (requester->phase == PHASE_SELECTING)
        requester_take_selection(requester, result);
}

static void await_answers(struct requester *requester)
{
    struct machine *machine = &requester->machine;
    const uint64_t missing = requester_missing_answers(requester);

    if (machine->now >= requester->due) {
        requester_evaluate(requester);
    } else if (machine->now >= requester->next_repeat) {
        if (repeat_unanswered_calls(requester))
            machine_log(machine, requester->conversation_id,
                        "repeated the call: %" PRIu64 " of %" PRIu64 " answers %s missing", missing,
                        requester->settings.expected, missing == 1 ? "is" : "are");
        plan_repeated_call(requester, earlier(requester->repeat_delay * 2, LAST_REPEAT_MS));
    }
}

static void await_confirmation(struct requester *requester)
{
    struct machine *machine = &requester->machine;

    if (machine->now >= requester->due) {
        requester_end(requester, ORDER_UNCONFIRMED, "%.200s has not answered the acceptance in time",
                      requester->winner->provider);
    } else if (machine->now >= requester->next_repeat) {
        machine_send(machine, requester->acceptance);
        requester->repeat_delay = earlier(requester->repeat_delay * 2, LAST_REPEAT_MS);
        requester->next_repeat = machine->now + requester->repeat_delay;
    }
}

static void evaluate_if_complete(struct requester *requester)
{
    if (requester->phase == PHASE_COLLECTING && requester->settings.expected &&
        !requester_missing_answers(requester))
        requester_evaluate(requester);
}

static void receive(struct machine *machine, struct message *message)
{
    requester_take_message(as_requester(machine), message);
    evaluate_if_complete(as_requester(machine));
}

static void receive_from_own_id(struct machine *machine, const struct message *message)
{
    requester_take_from_own_id(as_requester(machine), message);
    evaluate_if_complete(as_requester(machine));
}

static int64_t advance(struct machine *machine)
{
    struct requester *requester = as_requester(machine);

    if (!requester->begun || requester->stopped)
        return NEVER;
    if (requester->phase == PHASE_COLLECTING)
        await_answers(requester);
    else if (requester->phase == PHASE_AWARDED)
        await_confirmation(requester);
    return requester->phase == PHASE_COLLECTING || requester->phase == PHASE_AWARDED
               ? earlier(requester->due, requester->next_repeat)
               : NEVER;
}

/* An order is not awarded where its confirmation could not be heard. */
static void break_off(struct requester *requester)
{
    const char *what = requester->stopped ? "the requester was stopped" : "the input ended";

    requester->begun = true;
    if (requester->phase == PHASE_AWARDED) {
        requester_end(requester, ORDER_UNCONFIRMED, "%s before %.200s had answered the acceptance", what,
                      requester->winner->provider);
    } else if (requester->phase != PHASE_OVER) {
        bids_sort(&requester->bids, requester->settings.ranking);
        requester_answer_proposals(requester, NULL);
        requester_end(requester, ORDER_FAILED, "%s before the order was awarded", what);
    }
}

static void end_input(struct machine *machine)
{
    break_off(as_requester(machine));
}

static void stop(struct machine *machine, int64_t deadline)
{
    struct requester *requester = as_requester(machine);

    (void)deadline;
    requester->stopped = true;
    break_off(requester);
}

static bool is_done(const struct machine *machine)
{
    const struct requester *requester = (const struct requester *)machine;

    return requester->begun && requester->phase == PHASE_OVER;
}

static void free_requester(struct machine *machine)
{
    struct requester *requester = as_requester(machine);

    requester_forget_round(requester);
    terms_free(&requester->call);
    json_decref(requester->call_elements);
    string_list_free(&requester->backed_out);
    free(requester->order_id);
    free(requester->reason);
    free(requester);
}

struct machine *requester_new(const struct author *author, const struct requester_settings *settings)
{
    static const struct machine_operations operations = {.role = "requester",
                                                         .speaks_first = true,
                                                         .restore = requester_restore,
                                                         .save = requester_save,
                                                         .begin = begin,
                                                         .receive = receive,
                                                         .receive_from_own_id = receive_from_own_id,
                                                         .finish_task = finish_task,
                                                         .advance = advance,
                                                         .end_input = end_input,
                                                         .stop = stop,
                                                         .is_done = is_done,
                                                         .free = free_requester};
    struct requester *requester = xmalloc(sizeof *requester);

    *requester =
        (struct requester){.machine = {.operations = &operations, .author = *author}, .settings = *settings};
    if (!settings->expected)
        requester->settings.expected = settings->providers->count;
    return &requester->machine;
}
