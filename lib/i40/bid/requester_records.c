#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/bid/record.h"
#include "i40/bid/requester_parts.h"
#include "i40/json_number.h"
#include "i40/shape.h"

#include <inttypes.h>
#include <stdlib.h>

/* A copy with the numbers that the journal's parser gives back. One that it cannot hold is a string. */
static json_t *as_recorded(const json_t *value)
{
    const char *digits = written_digits(value);
    json_t *copy = digits ? json_loads(digits, JSON_DECODE_ANY, NULL) : json_copy((json_t *)value);

    for (size_t i = 0; i < json_array_size(copy); i++)
        json_array_set_new(copy, i, as_recorded(json_array_get(copy, i)));
    for (void *member = json_object_iter(copy); member; member = json_object_iter_next(copy, member))
        json_object_iter_set_new(copy, member, as_recorded(json_object_iter_value(member)));
    return copy ? copy : json_string(digits);
}

static const char *const status_names[] = {
    [ORDER_CONFIRMED] = "confirmed", [ORDER_FAILED] = "failed", [ORDER_UNCONFIRMED] = "unconfirmed"};

/* These words are in users' journals. While a command selects, nothing has been decided. */
static const char *const phase_names[] = {[PHASE_READY] = "ready",
                                          [PHASE_COLLECTING] = "collecting",
                                          [PHASE_SELECTING] = "collecting",
                                          [PHASE_AWARDED] = "awarded",
                                          [PHASE_OVER] = "over"};

const char *order_status_name(enum order_status status)
{
    return status_names[status];
}

static void write_bids(const struct bids *bids, bool proposals, struct buffer *out)
{
    const char *separator = "";

    buffer_printf(out, ",\"%s\":[", proposals ? "proposals" : "refusals");
    for (size_t i = 0; i < bids->count; i++) {
        if (bids->items[i]->is_proposal != proposals)
            continue;
        buffer_add_text(out, separator);
        separator = ",";
        bid_write(bids->items[i], false, out);
    }
    buffer_add_char(out, ']');
}

enum order_status requester_result(const struct machine *machine, struct buffer *out)
{
    const struct requester *requester = (const struct requester *)machine;
    const enum order_status status = requester->phase == PHASE_OVER ? requester->status
                                     : requester->winner            ? ORDER_UNCONFIRMED
                                                                    : ORDER_FAILED;

    buffer_printf(out, "{\"status\":\"%s\"", status_names[status]);
    write_text_member(out, "conversationId", requester->conversation_id);
    write_text_member(out, "winner", requester->winner ? requester->winner->provider : NULL);
    bid_write_terms(requester->winner, out);
    write_text_member(out, "reason", requester->reason ? requester->reason : "the requester broke off");
    buffer_printf(out, ",\"rounds\":%" PRIu64, requester->round);
    write_bids(&requester->bids, true, out);
    write_bids(&requester->bids, false, out);
    buffer_add_text(out, "}\n");
    return status;
}

static json_t *save_bid(const struct bid *bid)
{
    return json_pack("{ss ss ss sb ss* so* so*}", "provider", bid->provider, "type", bid->type, "messageId",
                     bid->message_id, "isProposal", bid->is_proposal, "price",
                     bid->has_price ? decimal_format(&bid->price).text : NULL, "delivery",
                     bid->delivery == NEVER ? NULL : json_integer(bid->delivery), "reason",
                     bid->reason ? shape_text(bid->reason) : NULL);
}

/* Each record holds all there is to know, so only the last one counts. */
void requester_save(const struct machine *machine, struct buffer *records)
{
    const struct requester *requester = (const struct requester *)machine;

    if (!requester->order_id)
        return;

    json_t *backed_out = json_array();
    json_t *bids = json_array();

    for (size_t i = 0; i < requester->backed_out.count; i++)
        json_array_append_new(backed_out, json_string(requester->backed_out.items[i]));
    for (size_t i = 0; requester->winner && i < requester->bids.count; i++)
        json_array_append_new(bids, save_bid(requester->bids.items[i]));

    json_t *record =
        json_pack("{ss ss sI so so so}", "phase", phase_names[requester->phase], "order", requester->order_id,
                  "round", (json_int_t)requester->round, "service", as_recorded(requester->settings.service),
                  "backedOut", backed_out, "bids", bids);
    char *start = json_line(record);

    buffer_add(records, start, strlen(start) - 1);
    write_time_member(records, "deadline", requester->deadline);
    write_time_member(records, "due", requester->due);
    write_text_member(records, "calls", buffer_text(&requester->calls));
    write_text_member(records, "winner", requester->winner ? requester->winner->provider : NULL);
    write_text_member(records, "acceptance", requester->acceptance);
    write_text_member(records, "acceptanceId", requester->acceptance_id);
    write_text_member(records, "status",
                      requester->phase == PHASE_OVER ? status_names[requester->status] : NULL);
    write_text_member(records, "reason", requester->phase == PHASE_OVER ? requester->reason : NULL);
    buffer_add_text(records, "}\n");
    free(start);
    json_decref(record);
}

void requester_record(struct requester *requester)
{
    if (requester->machine.durable)
        requester_save(&requester->machine, &requester->machine.effects.records);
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

static bool restore_bids(struct bids *bids, const json_t *saved)
{
    for (size_t i = 0; i < json_array_size(saved); i++) {
        json_t *item = json_array_get(saved, i);
        const char *provider;
        const char *type;
        const char *message_id;
        struct bid *bid;

        if (json_unpack(item, "{ss ss ss}", "provider", &provider, "type", &type, "messageId", &message_id) !=
                0 ||
            !(bid = bids_add(bids, provider, type, 0)))
            return false;
        bid->message_id = xstrdup(message_id);
        bid->is_proposal = json_is_true(json_object_get(item, "isProposal"));
        bid->has_price = decimal_from_json(json_object_get(item, "price"), &bid->price);
        bid->delivery = read_time_member(item, "delivery");
        bid->reason = read_text_member(item, "reason");
    }
    return true;
}

static bool restore_award(struct requester *requester, const json_t *record)
{
    const char *winner = json_string_value(json_object_get(record, "winner"));
    const int status = read_word_member(record, "status", status_names, COUNT_OF(status_names));

    free(requester->reason);
    requester->reason = read_text_member(record, "reason");
    requester->status = status < 0 ? ORDER_FAILED : (enum order_status)status;
    requester->acceptance = read_text_member(record, "acceptance");
    requester->acceptance_id = read_text_member(record, "acceptanceId");
    requester->winner = winner ? bids_find(&requester->bids, winner) : NULL;
    if (requester->phase == PHASE_OVER && (status < 0 || !requester->reason))
        return false;
    if (!winner)
        return requester->phase != PHASE_AWARDED && requester->status == ORDER_FAILED;
    return requester->phase >= PHASE_AWARDED && requester->winner && requester->acceptance_id &&
           has_message_member(record, "acceptance");
}

static bool restore_order(struct requester *requester, json_t *record)
{
    const int phase = read_word_member(record, "phase", phase_names, COUNT_OF(phase_names));
    const json_t *backed_out = json_object_get(record, "backedOut");
    const char *order_id;
    const char *calls;
    json_int_t round;

    if (phase < 0 || !has_message_lines_member(record, "calls") ||
        json_unpack(record, "{ss sI ss}", "order", &order_id, "round", &round, "calls", &calls) != 0 ||
        round < 0 || round > INT64_MAX / 2)
        return false;
    requester_forget_round(requester);
    string_list_free(&requester->backed_out);
    free(requester->order_id);
    requester->phase = (enum phase)phase;
    requester->order_id = xstrdup(order_id);
    requester->round = (uint64_t)round;
    requester->conversation_id = xasprintf("%s-%" PRIu64, order_id, requester->round);
    requester->deadline = read_time_member(record, "deadline");
    requester->due = read_time_member(record, "due");
    buffer_add_text(&requester->calls, calls);
    for (size_t i = 0; i < json_array_size(backed_out); i++)
        if (json_is_string(json_array_get(backed_out, i)))
            string_list_add(&requester->backed_out, json_string_value(json_array_get(backed_out, i)));
    return restore_bids(&requester->bids, json_object_get(record, "bids")) &&
           restore_award(requester, record);
}

bool requester_restore(struct machine *machine, json_t *record, struct error *error)
{
    struct requester *requester = (struct requester *)machine;

    if (!restore_order(requester, record))
        return error_set(error, STATUS_UNUSABLE, "the record is damaged");

    json_t *service = as_recorded(requester->settings.service);
    const bool is_same = json_equal(json_object_get(record, "service"), service);

    json_decref(service);
    return is_same ||
           error_set(error, STATUS_UNUSABLE,
                     "it belongs to an order for a different service; each order needs a file of its own");
}
