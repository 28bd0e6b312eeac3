#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "i40/bid/requester_parts.h"
#include "i40/json_parse.h"

#include <stdlib.h>

enum { SELECT_LIMIT_MS = 30000 };

void requester_reject(struct requester *requester, const struct frame *proposal)
{
    char *text =
        compose_answer(&requester->machine.author, proposal, &(struct draft){.type = MESSAGE_REJECT}).text;

    machine_send(&requester->machine, text);
    free(text);
}

static void accept(struct requester *requester, const struct bid *winner, const struct message *proposal)
{
    struct machine *machine = &requester->machine;
    const int64_t delivery = winner->delivery == NEVER ? machine->now : later(winner->delivery, machine->now);

    requester->due = delivery + requester->settings.confirm_within;

    const struct letter acceptance =
        compose_answer(&machine->author, &proposal->frame,
                       &(struct draft){MESSAGE_ACCEPT, proposal->frame.elements, requester->due});

    requester->phase = PHASE_AWARDED;
    requester->winner = winner;
    requester->acceptance = acceptance.text;
    requester->acceptance_id = xstrdup(acceptance.id);
    requester->repeat_delay = FIRST_REPEAT_MS;
    requester->next_repeat = machine->now + FIRST_REPEAT_MS;
    machine_send(machine, acceptance.text);
    machine_log(machine, requester->conversation_id, "acceptProposal to %.200s: price %s", winner->provider,
                decimal_format(&winner->price).text);
}

void requester_answer_proposals(struct requester *requester, const struct bid *winner)
{
    bids_log_table(&requester->bids, winner, &requester->machine);
    for (size_t i = 0; i < requester->bids.count; i++) {
        struct bid *bid = requester->bids.items[i];
        struct message proposal;

        if (!bid->proposal)
            continue;
        message_recall(bid->proposal, &proposal);
        if (bid == winner)
            accept(requester, bid, &proposal);
        else
            requester_reject(requester, &proposal.frame);
        message_free(&proposal);
        free(bid->proposal);
        bid->proposal = NULL;
    }
}

static void decide(struct requester *requester, const struct bid *winner, const char *why_none)
{
    requester_answer_proposals(requester, winner);
    if (winner)
        requester_record(requester);
    else
        requester_next_round(requester, why_none);
}

/* A provider that has backed out of this order wins again only where nobody else can. */
static void set_aside_those_who_backed_out(struct requester *requester)
{
    const struct bids *bids = &requester->bids;
    bool others_can = false;

    for (size_t i = 0; i < bids->count; i++)
        others_can |=
            !bids->items[i]->reason && !string_list_has(&requester->backed_out, bids->items[i]->provider);
    for (size_t i = 0; others_can && i < requester->backed_out.count; i++) {
        struct bid *bid = bids_find(bids, requester->backed_out.items[i]);

        if (bid && !bid->reason)
            bid->reason = xstrdup("it has backed out of this order before");
    }
}

static void ask_command(struct requester *requester)
{
    const struct bids *bids = &requester->bids;
    struct buffer input = {0};

    for (size_t i = 0; i < bids->count && !bids->items[i]->reason; i++) {
        buffer_add_char(&input, i ? ',' : '[');
        bid_write(bids->items[i], true, &input);
    }
    buffer_add_text(&input, "]\n");
    requester->phase = PHASE_SELECTING;
    machine_start_task(&requester->machine, &(struct task){.command = requester->settings.select_command,
                                                           .input = buffer_release(&input),
                                                           .time_limit = SELECT_LIMIT_MS,
                                                           .is_question = true});
}

static void name_the_silent(struct requester *requester)
{
    struct machine *machine = &requester->machine;
    const struct string_list *providers = requester->settings.providers;

    for (size_t i = 0; requester_missing_answers(requester) && i < providers->count; i++)
        if (!bids_find(&requester->bids, providers->items[i]))
            machine_log(machine, requester->conversation_id, "no answer from %.200s", providers->items[i]);
    if (!requester->bids.count && requester->round >= requester->settings.rounds)
        machine_log(machine, requester->conversation_id,
                    "check that a provider runs on this broker, and that the i40-listen of this pipeline "
                    "listens as %.200s",
                    machine->author.id);
}

void requester_evaluate(struct requester *requester)
{
    struct bids *bids = &requester->bids;

    set_aside_those_who_backed_out(requester);
    bids_sort(bids, requester->settings.ranking);
    name_the_silent(requester);
    if (!bids->count || bids->items[0]->reason)
        decide(requester, NULL, bids->count ? "no usable proposal came" : "no provider answered");
    else if (requester->settings.select_command)
        ask_command(requester);
    else
        decide(requester, bids->items[0], NULL);
}

/* The command prints a provider's id, bare or as a JSON string, or one of the objects that it was given. */
static char *chosen_provider(const char *output)
{
    json_t *value = json_parse_output(output);
    const char *inner = json_string_value(json_is_object(value) ? json_object_get(value, "provider") : value);
    char *id = json_is_null(value) ? NULL : trimmed_id(inner ? inner : output);

    json_decref(value);
    return id;
}

void requester_take_selection(struct requester *requester, const struct task_result *result)
{
    char *id = result->succeeded ? chosen_provider(result->output) : NULL;
    const struct bid *bid = id ? bids_find(&requester->bids, id) : NULL;
    char *why =
        id ? xasprintf("the selecting command printed %s, who has made no usable proposal", quote(id).text)
           : xasprintf("the selecting command %s", result->succeeded ? "chose nobody" : result->ending);

    decide(requester, bid && !bid->reason ? bid : NULL, why);
    free(why);
    free(id);
}
