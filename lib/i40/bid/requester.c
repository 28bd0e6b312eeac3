#include "base/clock.h"
#include "base/memory.h"
#include "i40/bid/requester_parts.h"

#include <stdlib.h>

static struct requester *as_requester(struct machine *machine)
{
    return (struct requester *)machine;
}

static void resume_award(struct requester *requester)
{
    struct machine *machine = &requester->machine;

    requester_prepare_call(requester);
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
        requester_resume_round(requester);
    else if (!requester->winner)
        requester_open_order(requester);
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
    if (requester->phase == PHASE_COLLECTING && machine->now >= requester->due)
        requester_evaluate(requester);
    else if (requester->phase == PHASE_COLLECTING && machine->now >= requester->next_repeat)
        requester_call_again(requester);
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

/* The winner's answer may be in the pipe already, so an award stands until the input ends. */
static void stop(struct machine *machine, int64_t deadline)
{
    struct requester *requester = as_requester(machine);

    (void)deadline;
    requester->stopped = true;
    if (requester->phase != PHASE_AWARDED)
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
