#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/bid/provider_parts.h"
#include "i40/moment.h"
#include "i40/shape.h"

#include <stdlib.h>

enum { MAX_QUOTES_AT_ONCE = 64, MAX_DECISION_DELAY_MS = 60 * 60 * 1000 };

static bool read_deadline(const struct provider *provider, struct conversation *conversation,
                          struct terms *call, struct appraisal *appraisal)
{
    const json_t *value = term_value(terms_commercial(call, TERM_DELIVERY_TIME));
    const char *text = value_text(value, &call->arena);
    enum moment_style style;
    int64_t deadline;

    if (!value)
        return true;
    if (!text || !moment_from_json(value, &deadline, &style))
        return appraisal_refuse(appraisal, "notANumber",
                                "the delivery time %s is neither Unix seconds nor an xs:dateTime",
                                quote(text ? text : "").text);
    conversation->requested = xstrdup(text);
    if (deadline >= provider->machine.now)
        conversation->booking.deadline = deadline;
    /* The testbed's requester asks for a fixed day in the past. */
    else if (!provider->settings.keep_delivery_time)
        return appraisal_refuse(appraisal, "deadline", "the deadline %s cannot be met: it has passed",
                                moment_format(deadline, MOMENT_CALENDAR).text);
    return true;
}

/* When the requester will choose, as far as it says. */
static int64_t decision_time(const struct frame *call, int64_t now)
{
    return earlier(later(call->reply_by, now), now + MAX_DECISION_DELAY_MS);
}

static bool plan_delivery(const struct provider *provider, const struct conversation *conversation,
                          const struct frame *call, int64_t *delivery, struct appraisal *appraisal)
{
    const struct booking *booking = &conversation->booking;
    const int64_t now = provider->machine.now;
    int64_t decision = decision_time(call, now);

    /* A requester whose deadline comes that soon must mean to choose before its replyBy. */
    if (decision > booking->deadline - booking->duration)
        decision = now;
    *delivery = schedule_estimate(schedule_of(provider, conversation), booking, now, decision);
    return *delivery <= booking->deadline ||
           appraisal_refuse(appraisal, "deadline", "the deadline %s cannot be met: the earliest is %s",
                            moment_format(booking->deadline, MOMENT_CALENDAR).text,
                            moment_format(*delivery, MOMENT_CALENDAR).text);
}

/* The call's own elements become those of the proposal, unless the dialect has a form of its own. */
static json_t *write_terms(const struct provider *provider, const struct conversation *conversation,
                           struct message *call, const char *price, int64_t delivery)
{
    /* Where rounding up to seconds would pass the deadline, the deadline itself is promised. */
    const bool keep_time = provider->settings.keep_delivery_time ||
                           moment_seconds(delivery) * 1000 > conversation->booking.deadline;
    const struct moment_text promise = moment_format(delivery, MOMENT_CALENDAR);

    if (call->frame.dialect == DIALECT_OVGU)
        return shape_tender(price, keep_time ? conversation->requested : promise.text);
    if (!keep_time)
        terms_set_delivery_time(&call->terms, delivery);
    terms_set_price(&call->terms, price);
    return json_incref(call->frame.elements);
}

/* One price with a fraction makes the OvGU server drop every proposal of its round. */
static bool fit_price_to_peer(struct machine *machine, const struct frame *call, struct appraisal *appraisal)
{
    const struct decimal exact = appraisal->price;

    if (call->dialect != DIALECT_OVGU)
        return true;
    if (!decimal_round_up(&appraisal->price))
        return appraisal_refuse(appraisal, "outOfRange", "the price has too many digits");
    if (decimal_compare(&exact, &appraisal->price) != 0)
        machine_log(machine, call->conversation_id,
                    "the price %s is rounded up to %s: an OvGU server reads only whole prices",
                    decimal_format(&exact).text, decimal_format(&appraisal->price).text);
    return true;
}

static void propose(struct provider *provider, struct conversation *conversation, struct message *call,
                    struct appraisal *appraisal)
{
    struct machine *machine = &provider->machine;
    const int64_t expiry = decision_time(&call->frame, machine->now) + provider->settings.validity;
    int64_t delivery = NEVER;

    conversation->booking.duration = appraisal->duration;
    if (!(provider_can_commit(provider) || provider_plead_busy(provider, appraisal)) ||
        !plan_delivery(provider, conversation, &call->frame, &delivery, appraisal) ||
        !fit_price_to_peer(machine, &call->frame, appraisal)) {
        provider_decline(provider, conversation, &call->frame, appraisal);
        return;
    }

    const struct decimal_text price = decimal_format(&appraisal->price);
    json_t *elements = write_terms(provider, conversation, call, price.text, delivery);
    /* Its replyBy is rounded down, so that an acceptance by then is always in time. */
    const struct letter proposal = compose_answer(
        &machine->author, &call->frame, &(struct draft){MESSAGE_PROPOSAL, elements, expiry - expiry % 1000});
    char *kept_call = call->frame.dialect == DIALECT_OVGU ? xstrdup(call->text) : NULL;

    json_decref(elements);
    free(conversation->call);
    conversation->call = kept_call;
    conversation->answer = proposal.text;
    conversation->proposal_id = xstrdup(proposal.id);
    schedule_add(schedule_of(provider, conversation), &conversation->booking);
    provider_move(provider, conversation, STAGE_PROPOSED, expiry);
    machine_send(machine, proposal.text);
    machine_log(machine, conversation->id, "proposal to %.200s: price %s, delivery by %s",
                conversation->requester, price.text, moment_format(delivery, MOMENT_CALENDAR).text);
}

/* No quote is started once the provider stops. */
static bool admit(struct provider *provider, const struct conversation *conversation,
                  const struct message *call, struct appraisal *appraisal)
{
    return (!(provider->stopping && provider->settings.quote_command) &&
            provider_make_room(provider, strlen(call->text), conversation)) ||
           provider_plead_busy(provider, appraisal);
}

static void open_conversation(struct provider *provider, struct message *call)
{
    const struct frame *frame = &call->frame;
    const struct provider_settings *settings = &provider->settings;
    struct conversation *conversation =
        ledger_add(&provider->ledger, frame->sender.id, frame->conversation_id);
    struct appraisal appraisal;

    conversation->call_id = xstrdup(frame->message_id ? frame->message_id : "");
    if (!appraise_service(settings->offer, &call->terms, &conversation->service, &appraisal) ||
        (!settings->quote_command && !appraise_by_offer(conversation->service, &call->terms, &appraisal)) ||
        !read_deadline(provider, conversation, &call->terms, &appraisal) ||
        !admit(provider, conversation, call, &appraisal)) {
        provider_decline(provider, conversation, frame, &appraisal);
    } else if (settings->quote_command) {
        conversation->call = xstrdup(call->text);
        provider_move(provider, conversation, STAGE_AWAITING_QUOTE,
                      decision_time(frame, provider->machine.now) + settings->quote_time_limit);
    } else {
        propose(provider, conversation, call, &appraisal);
    }
}

void provider_take_call(struct provider *provider, struct message *call)
{
    const struct frame *frame = &call->frame;
    struct conversation *known = ledger_find(&provider->ledger, frame->sender.id, frame->conversation_id);

    if (known && text_equals(known->call_id, frame->message_id ? frame->message_id : "")) {
        if (known->answer) {
            machine_send(&provider->machine, known->answer);
            machine_log(&provider->machine, known->id, "repeated the answer to a repeated call");
        }
        return;
    }
    /* Some requesters call again under the old conversation id. That is safe while it has had no job. */
    if (known && known->stage != STAGE_PROPOSED && known->stage != STAGE_CLOSED) {
        machine_object_to_type(&provider->machine, frame,
                               "this conversation has had its call; start a new one");
        return;
    }
    if (known && known->stage == STAGE_PROPOSED)
        provider_withdraw(provider, known, "was overtaken by a new call");
    if (known)
        ledger_forget(&provider->ledger, known);
    open_conversation(provider, call);
}

void provider_start_quotes(struct provider *provider)
{
    struct conversation *conversation;

    while (provider->quotes_running < MAX_QUOTES_AT_ONCE &&
           (conversation = ledger_first_to_quote(&provider->ledger))) {
        struct task task = provider_task(provider, conversation, conversation->call);

        task.command = provider->settings.quote_command;
        task.time_limit = provider->settings.quote_time_limit;
        task.is_question = true;
        machine_start_task(&provider->machine, &task);
        provider_move(provider, conversation, STAGE_QUOTING, NEVER);
        provider->quotes_running++;
    }
}

void provider_finish_quote(struct provider *provider, struct conversation *conversation,
                           const struct task_result *result)
{
    struct appraisal appraisal;
    struct message call;

    provider->quotes_running--;
    message_recall(conversation->call, &call);
    if (appraise_by_quote(conversation->service, result, &appraisal))
        propose(provider, conversation, &call, &appraisal);
    else
        provider_decline(provider, conversation, &call.frame, &appraisal);
    message_free(&call);
}
