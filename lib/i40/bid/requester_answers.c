#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/text.h"
#include "i40/bid/requester_parts.h"
#include "i40/moment.h"
#include "i40/shape.h"

#include <stdlib.h>

static bool is_past_round(const struct requester *requester, const char *conversation_id)
{
    const size_t length = requester->order_id ? strlen(requester->order_id) : 0;
    uint64_t round;

    return length && text_starts_with(conversation_id, requester->order_id) &&
           conversation_id[length] == '-' && parse_count(conversation_id + length + 1, &round) &&
           round < requester->round;
}

static bool is_invited(const struct requester *requester, const char *provider)
{
    return !requester->settings.providers->count || string_list_has(requester->settings.providers, provider);
}

/* The OvGU server does not repeat the call, but sends a collection of tender criteria. */
static bool is_tender(const struct terms *terms)
{
    const struct term *price = terms_commercial(terms, TERM_PRICE);

    return !json_object_get(terms->submodel, "submodelElements") && price &&
           text_starts_with(price->path, TENDER_CRITERIA ".");
}

static bool fits_call(const struct requester *requester, const struct terms *terms,
                      struct objection *objection)
{
    if (is_tender(terms))
        return terms_are_one_submodel(terms, objection);
    if (!terms_repeat(&requester->call, terms, "the call for proposal", objection))
        return false;
    if (!terms_commercial(terms, TERM_PRICE))
        return object_to(objection, MISFIT_ELEMENT_COUNT, "the price, listPrice, is missing");
    return !terms_commercial(&requester->call, TERM_DELIVERY_TIME) ||
           terms_commercial(terms, TERM_DELIVERY_TIME) ||
           object_to(objection, MISFIT_ELEMENT_COUNT, "the delivery time is missing");
}

/* NULL where the proposal can be accepted. */
static char *find_flaw(const struct requester *requester, const struct bid *bid)
{
    const struct decimal *limit = requester->settings.max_price;

    if (!bid->has_price || bid->price.negative)
        return xstrdup(bid->has_price ? "its price is negative" : "its price is not a number");
    if (limit && decimal_compare(&bid->price, limit) > 0)
        return xasprintf("its price is above the limit of %s", decimal_format(limit).text);
    if (bid->delivery > requester->deadline)
        return xasprintf("it promises no delivery by %s",
                         moment_format(requester->deadline, MOMENT_CALENDAR).text);
    return NULL;
}

static struct bid *record_bid(struct requester *requester, const struct message *message)
{
    const struct frame *frame = &message->frame;
    struct bid *bid = bids_add(&requester->bids, frame->sender.id, frame->type_name, strlen(message->text));

    if (bid)
        bid->message_id = xstrdup(frame->message_id ? frame->message_id : "");
    else
        machine_log(&requester->machine, frame->conversation_id, "ignored %.200s: too many answers have come",
                    frame->sender.id);
    return bid;
}

/* Such a date meets any deadline and wins by time, though it promises nothing. A day allows for wrong clocks.
 */
static void note_past_delivery(struct requester *requester, const struct bid *bid)
{
    enum { DAY_MS = 24 * 60 * 60 * 1000 };

    if (bid->delivery < requester->machine.now - DAY_MS && bid->delivery != requester->deadline)
        machine_log(&requester->machine, requester->conversation_id,
                    "%.200s promises delivery by %s, which has passed", bid->provider,
                    moment_format(bid->delivery, MOMENT_CALENDAR).text);
}

static void collect_proposal(struct requester *requester, const struct message *proposal)
{
    const struct terms *terms = &proposal->terms;
    struct bid *bid = record_bid(requester, proposal);
    struct objection objection;
    enum moment_style style;

    if (!bid)
        return;
    bid->is_proposal = true;
    bid->proposal = xstrdup(proposal->text);
    bid->has_price = decimal_from_json(term_value(terms_commercial(terms, TERM_PRICE)), &bid->price);
    if (!moment_from_json(term_value(terms_commercial(terms, TERM_DELIVERY_TIME)), &bid->delivery, &style))
        bid->delivery = NEVER;
    if (fits_call(requester, terms, &objection)) {
        bid->reason = find_flaw(requester, bid);
        note_past_delivery(requester, bid);
    } else {
        bid->reason = xstrdup(objection.text);
        machine_object(&requester->machine, &proposal->frame, &objection);
    }
}

/* The rejection lets a latecomer free its capacity at once. */
static void turn_away(struct requester *requester, const struct frame *proposal)
{
    struct objection objection;

    object_to(&objection, MISFIT_TOO_LATE, "the decision has been made");
    machine_object(&requester->machine, proposal, &objection);
    requester_reject(requester, proposal);
}

static void take_proposal(struct requester *requester, const struct message *proposal)
{
    const struct frame *frame = &proposal->frame;
    const struct bid *known = bids_find(&requester->bids, frame->sender.id);
    const bool repeated = known && known->is_proposal &&
                          text_equals(known->message_id, frame->message_id ? frame->message_id : "");

    if (known && known == requester->winner) {
        /* Whatever the winner proposes now, it must not be given a rejection. */
        if (repeated)
            machine_send(&requester->machine, requester->acceptance);
    } else if (!is_invited(requester, frame->sender.id) || (repeated && !known->proposal)) {
        requester_reject(requester, frame);
    } else if (!repeated && requester->phase == PHASE_COLLECTING) {
        collect_proposal(requester, proposal);
    } else if (!repeated) {
        turn_away(requester, frame);
    }
}

static const char *reason_given(const struct message *message)
{
    return message_reason(message) ? message_reason(message) : "it gives no reason";
}

static void collect_refusal(struct requester *requester, const struct message *refusal)
{
    const char *provider = refusal->frame.sender.id;
    const struct bid *known = bids_find(&requester->bids, provider);
    struct bid *bid = NULL;

    if (requester->phase == PHASE_COLLECTING && is_invited(requester, provider) && !known)
        bid = record_bid(requester, refusal);
    /* Each repeated call brings the same refusal again, which is no news. */
    else if (!known || !text_equals(known->message_id, refusal->frame.message_id))
        machine_take_note(&requester->machine, refusal);
    if (bid)
        bid->reason = xasprintf("%.1000s", reason_given(refusal));
}

/* A requester sends neither of these types, so this is no echo. */
void requester_take_from_own_id(struct requester *requester, const struct message *message)
{
    const struct frame *frame = &message->frame;

    if ((frame->type != MESSAGE_PROPOSAL && frame->type != MESSAGE_REFUSE) ||
        !text_equals(frame->conversation_id, requester->conversation_id) ||
        bids_find(&requester->bids, frame->sender.id))
        return;
    machine_log(&requester->machine, frame->conversation_id,
                "a provider has the id %.200s too, so it cannot take part; give each party its own",
                frame->sender.id);

    struct bid *bid = requester->phase == PHASE_COLLECTING && is_invited(requester, frame->sender.id)
                          ? record_bid(requester, message)
                          : NULL;

    if (bid)
        bid->reason = xstrdup("it has the requester's own id");
}

static void take_back_order(struct requester *requester, const struct message *message)
{
    char *why =
        xasprintf("%.200s did not start the job: %.1000s", message->frame.sender.id, reason_given(message));

    string_list_add(&requester->backed_out, message->frame.sender.id);
    requester_next_round(requester, why);
    free(why);
}

/* A refusal that was delayed may be the answer to our call, and says nothing of the job then. */
static void hear_winner(struct requester *requester, const struct message *message)
{
    const struct frame *frame = &message->frame;
    const char *code = message_code(message);
    const bool about_job = !frame->in_reply_to || text_equals(frame->in_reply_to, requester->acceptance_id);

    if (frame->type == MESSAGE_CONFIRM)
        requester_end(requester, ORDER_CONFIRMED, "%.200s has done the job for %s", frame->sender.id,
                      decimal_format(&requester->winner->price).text);
    else if (about_job && (frame->type == MESSAGE_REFUSE ||
                           (frame->type == MESSAGE_FAILURE && text_equals(code, CODE_NOT_STARTED))))
        take_back_order(requester, message);
    else if (frame->type == MESSAGE_FAILURE)
        requester_end(requester, ORDER_FAILED, "%.200s reports a failure: %.1000s", frame->sender.id,
                      reason_given(message));
    else if (about_job && frame->type == MESSAGE_ERROR && text_equals(code, misfit_code(MISFIT_CONVERSATION)))
        requester_end(requester, ORDER_UNCONFIRMED,
                      "%.200s no longer knows the order, and may have started it", frame->sender.id);
    else
        machine_take_note(&requester->machine, message);
}

static void take_in_round(struct requester *requester, const struct message *message)
{
    const struct frame *frame = &message->frame;

    if (frame->type == MESSAGE_PROPOSAL)
        take_proposal(requester, message);
    else if (requester->phase == PHASE_AWARDED && text_equals(frame->sender.id, requester->winner->provider))
        hear_winner(requester, message);
    else if (frame->type != MESSAGE_CONFIRM && frame->type != MESSAGE_FAILURE)
        collect_refusal(requester, message);
    else if (requester->phase != PHASE_OVER)
        machine_object_to_type(&requester->machine, frame, "its sender has not been given the order");
}

void requester_take_message(struct requester *requester, const struct message *message)
{
    struct machine *machine = &requester->machine;
    const struct frame *frame = &message->frame;
    const enum message_type type = frame->type;
    const bool in_round = text_equals(frame->conversation_id, requester->conversation_id);
    struct objection objection;

    if (!frame->receiver.id && (!in_round || type == MESSAGE_CALL))
        return;
    if (type == MESSAGE_CALL || type == MESSAGE_ACCEPT || type == MESSAGE_REJECT || type == MESSAGE_OTHER) {
        machine_object_to_type(machine, frame, "this party is a requester");
    } else if (in_round) {
        take_in_round(requester, message);
    } else if (type != MESSAGE_ERROR && !is_past_round(requester, frame->conversation_id)) {
        object_to(&objection, MISFIT_CONVERSATION, "no call has been made in %s",
                  quote(frame->conversation_id).text);
        machine_object(machine, frame, &objection);
    } else if (type == MESSAGE_PROPOSAL) {
        turn_away(requester, frame);
    } else {
        machine_take_note(machine, message);
    }
}
